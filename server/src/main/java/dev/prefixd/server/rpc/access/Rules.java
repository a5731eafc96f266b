package dev.prefixd.server.rpc.access;

import static dev.prefixd.server.rpc.access.Role.ADMIN;
import static dev.prefixd.server.rpc.access.Role.READ;
import static dev.prefixd.server.rpc.access.Role.SUGGEST;
import static dev.prefixd.server.rpc.access.Role.WRITE;

import dev.prefixd.v1.BackupServiceGrpc;
import dev.prefixd.v1.ClusterServiceGrpc;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.MethodDescriptor;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What each method asks of its caller. A method that is not listed here is denied to all. */
final class Rules {
  /**
   * What one method asks.
   *
   * @param role null when no token is needed
   * @param spansIndexes whether a token that lists indexes is refused
   */
  record Rule(@Nullable Role role, boolean spansIndexes) {}

  private static final Map<String, Rule> BY_METHOD =
      Map.ofEntries(
          open(HealthGrpc.getCheckMethod()),
          open(HealthGrpc.getWatchMethod()),
          needs(ServerReflectionGrpc.getServerReflectionInfoMethod(), READ),
          needs(
              io.grpc.reflection.v1alpha.ServerReflectionGrpc.getServerReflectionInfoMethod(),
              READ),
          needs(PrefixSearchServiceGrpc.getSearchMethod(), READ),
          needs(PrefixSearchServiceGrpc.getSuggestMethod(), SUGGEST),
          needs(PrefixSearchServiceGrpc.getAutocompleteMethod(), SUGGEST),
          needs(PrefixSearchServiceGrpc.getGetMethod(), READ),
          needs(PrefixSearchServiceGrpc.getCountMethod(), READ),
          needs(PrefixSearchServiceGrpc.getPrefixesOfMethod(), READ),
          needs(PrefixSearchServiceGrpc.getCommonPrefixMethod(), READ),
          needs(PrefixSearchServiceGrpc.getPutMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getUpdateMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getDeleteMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getDeleteMatchingMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getDeletePrefixMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getIncrementMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getWriteMethod(), WRITE),
          needs(PrefixSearchServiceGrpc.getLoadMethod(), WRITE),
          wholeServer(BackupServiceGrpc.getBackupMethod(), ADMIN),
          needs(IndexServiceGrpc.getGetServerInfoMethod(), SUGGEST),
          needs(IndexServiceGrpc.getGetIndexMethod(), READ),
          needs(IndexServiceGrpc.getListIndexesMethod(), READ),
          wholeServer(ClusterServiceGrpc.getGetClusterStatusMethod(), ADMIN),
          wholeServer(ClusterServiceGrpc.getAddMemberMethod(), ADMIN),
          wholeServer(ClusterServiceGrpc.getRemoveMemberMethod(), ADMIN),
          needs(IndexServiceGrpc.getCreateIndexMethod(), ADMIN),
          needs(IndexServiceGrpc.getUpdateIndexMethod(), ADMIN),
          needs(IndexServiceGrpc.getDeleteIndexMethod(), ADMIN),
          needs(IndexServiceGrpc.getCompactMethod(), ADMIN));

  private Rules() {}

  static @Nullable Rule of(MethodDescriptor<?, ?> method) {
    return BY_METHOD.get(method.getFullMethodName());
  }

  private static Map.Entry<String, Rule> open(MethodDescriptor<?, ?> method) {
    return Map.entry(method.getFullMethodName(), new Rule(null, false));
  }

  /** The service itself holds the caller to its token's indexes, message by message. */
  private static Map.Entry<String, Rule> needs(MethodDescriptor<?, ?> method, Role role) {
    return Map.entry(method.getFullMethodName(), new Rule(role, false));
  }

  private static Map.Entry<String, Rule> wholeServer(MethodDescriptor<?, ?> method, Role role) {
    return Map.entry(method.getFullMethodName(), new Rule(role, true));
  }
}
