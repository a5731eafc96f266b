package dev.prefixd.client;

import io.grpc.CallOptions;
import org.jspecify.annotations.Nullable;

/**
 * Travels with a gRPC call to the {@link NodeBalancer}, which notes here the node that it chose. On
 * a caller's own channel nothing is ever noted, and the methods do nothing.
 */
final class Route {
  static final CallOptions.Key<Route> KEY = CallOptions.Key.create("prefixd-route");

  /** The slot of a call that goes to the nodes in turn. */
  static final int ANY = -1;

  /**
   * The slot of a call that goes to the cluster's leader if that is known, and else to any node.
   */
  static final int LEADER = -2;

  /** From 0 up, calls of different slots go to different nodes, as far as there are enough. */
  final int slot;

  private final Session session;
  private volatile NodeBalancer.@Nullable Node node;

  Route(Session session, int slot) {
    this.session = session;
    this.slot = slot;
  }

  void chose(NodeBalancer.Node chosen, int healthyNodes) {
    node = chosen;
    session.nodes = healthyNodes;
  }

  /** Notes whether the chosen node's response said that it leads its cluster. */
  void answered(boolean asLeader) {
    NodeBalancer.Node chosen = node;
    if (chosen != null) {
      chosen.setLeads(asLeader);
    }
  }

  /** Steers calls away from this route's node for a while. */
  void avoid() {
    NodeBalancer.Node chosen = node;
    if (chosen != null) {
      chosen.avoid();
    }
  }

  /** Returns whether the set of healthy nodes has changed since the choice. */
  boolean isOutdated() {
    NodeBalancer.Node chosen = node;
    return chosen != null && chosen.isOutdated();
  }
}
