package dev.prefixd.server.rpc.access;

import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.rpc.wire.Protos;
import io.grpc.Context;
import io.grpc.Status;
import java.util.List;
import java.util.function.Predicate;

/**
 * Who a caller is, and what it may see. An interceptor states it in the call's context, and the
 * services hold every message to it. A call without one may see everything.
 */
public final class IndexAccess {
  private static final IndexAccess ANYONE =
      new IndexAccess("", index -> true, List.of(), false, () -> {});
  private static final Context.Key<IndexAccess> KEY =
      Context.keyWithDefault("prefixd-index-access", ANYONE);

  private final Object caller;
  private final Predicate<String> indexes;
  private final List<String> tags;
  private final boolean isPublic;
  private final Runnable onRequest;

  /**
   * @param caller equal for the calls that share one turn at the workers
   * @param indexes passes the names of those that the caller may use
   * @param tags those that every entry suggested to the caller must have
   * @param isPublic whether anyone may hold the caller's token, so that its queries' work is capped
   * @param onRequest runs for each request that names an index. It may throw a status, which
   *     refuses that request alone, in a stream too.
   */
  public IndexAccess(
      Object caller,
      Predicate<String> indexes,
      List<String> tags,
      boolean isPublic,
      Runnable onRequest) {
    this.caller = caller;
    this.indexes = indexes;
    this.tags = tags;
    this.isPublic = isPublic;
    this.onRequest = onRequest;
  }

  /** Returns a context whose call has this access. */
  public Context addTo(Context context) {
    return context.withValue(KEY, this);
  }

  /** That of the call being handled on this thread. */
  public static IndexAccess current() {
    return KEY.get();
  }

  public static IndexAccess of(Context call) {
    return KEY.get(call);
  }

  public Object caller() {
    return caller;
  }

  public boolean isPublic() {
    return isPublic;
  }

  /** An entry must have all of a filter's tags, so a query can narrow this and never widen it. */
  public TagFilter narrow(TagFilter filter) {
    TagFilter narrowed = filter;
    for (String tag : tags) {
      narrowed = narrowed.and(tag);
    }
    return narrowed;
  }

  public boolean permits(String index) {
    return indexes.test(index);
  }

  /**
   * Returns the index that a request's field names. Whether it exists is looked at later, so a
   * caller learns nothing about indexes that it may not use.
   */
  public String resolve(String field, String name) {
    onRequest.run();
    String index = Protos.indexName(field, name);
    if (!permits(index)) {
      throw Status.PERMISSION_DENIED
          .withDescription("this token may not use the index \"" + index + "\"")
          .asRuntimeException();
    }
    return index;
  }
}
