package dev.prefixd.server.rpc.access;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Set;

/** What the token of a call allows: a role, on every index or on some. */
public final class Caller {
  /** The caller of a server that has no tokens. */
  static final Caller ANYONE = new Caller(Role.ADMIN, Set.of());

  static final Context.Key<Caller> KEY = Context.keyWithDefault("prefixd-caller", ANYONE);

  private final Role role;

  /** Empty for every index. */
  private final Set<String> indexes;

  Caller(Role role, Set<String> indexes) {
    this.role = role;
    this.indexes = Set.copyOf(indexes);
  }

  /** The caller of the call that this thread is handling. */
  public static Caller current() {
    return KEY.get();
  }

  /** Whether the caller may use an index. The empty name means the default index. */
  public boolean mayUse(String index) {
    return indexes.isEmpty() || indexes.contains(index.isEmpty() ? "default" : index);
  }

  /**
   * Refuses an index that the caller may not use, without telling whether it exists.
   *
   * @throws StatusRuntimeException {@code PERMISSION_DENIED}
   */
  public void checkIndex(String index) {
    if (!mayUse(index)) {
      throw otherIndex().asRuntimeException();
    }
  }

  Status otherIndex() {
    return Status.PERMISSION_DENIED.withDescription(
        "the token may not use this index; it is limited to "
            + String.join(", ", indexes.stream().sorted().toList()));
  }

  Role role() {
    return role;
  }

  boolean isLimitedToIndexes() {
    return !indexes.isEmpty();
  }

  boolean hasSameRights(Caller other) {
    return role == other.role && indexes.equals(other.indexes);
  }
}
