package dev.prefixd.server.rpc;

import io.grpc.Context;
import io.grpc.Status;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Which indexes a caller may use. An interceptor states it in the call's context, and the services
 * hold every message to it. A call without one may use them all.
 */
public final class IndexAccess {
  private static final Context.Key<IndexAccess> KEY =
      Context.keyWithDefault("prefixd-index-access", new IndexAccess(null, () -> {}));

  private final @Nullable Predicate<String> indexes;
  private final Runnable onRequest;

  private IndexAccess(@Nullable Predicate<String> indexes, Runnable onRequest) {
    this.indexes = indexes;
    this.onRequest = onRequest;
  }

  /** Returns a context whose call may use only the indexes whose names pass. */
  public static Context allow(Context context, Predicate<String> indexes) {
    return context.withValue(KEY, new IndexAccess(indexes, KEY.get(context).onRequest));
  }

  /**
   * Returns a context whose call runs a check for each request that names an index. The check may
   * throw a status, which refuses that request alone, in a stream too.
   */
  public static Context checkEachRequest(Context context, Runnable check) {
    return context.withValue(KEY, new IndexAccess(KEY.get(context).indexes, check));
  }

  /** That of the call being handled on this thread. */
  public static IndexAccess current() {
    return KEY.get();
  }

  public boolean permits(String index) {
    return indexes == null || indexes.test(index);
  }

  /**
   * Returns the index that a request's field names. Whether it exists is looked at later, so a
   * caller learns nothing about indexes that it may not use.
   */
  String resolve(String field, String name) {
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
