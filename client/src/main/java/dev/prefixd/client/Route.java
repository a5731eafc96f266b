package dev.prefixd.client;

import io.grpc.CallOptions;
import org.jspecify.annotations.Nullable;

/**
 * Travels with a gRPC call to the {@link NodeBalancer}, which notes here the node that it chose. On
 * a caller's own channel nothing is ever noted, and the methods do nothing.
 */
final class Route {
  static final CallOptions.Key<Route> KEY = CallOptions.Key.create("prefixd-route");
  static final int ANY_LANE = -1;

  /** Calls of different lanes go to different nodes, as far as there are enough. */
  final int lane;

  private final Session session;
  private volatile NodeBalancer.@Nullable Node node;

  Route(Session session, int lane) {
    this.session = session;
    this.lane = lane;
  }

  void chose(NodeBalancer.Node chosen, int healthyNodes) {
    node = chosen;
    session.nodes = healthyNodes;
  }

  /** Steers calls away from this route's node for a while. */
  void shun() {
    NodeBalancer.Node chosen = node;
    if (chosen != null) {
      chosen.shun();
    }
  }

  /** Returns whether the set of healthy nodes has changed since the choice. */
  boolean isOutdated() {
    NodeBalancer.Node chosen = node;
    return chosen != null && chosen.isOutdated();
  }
}
