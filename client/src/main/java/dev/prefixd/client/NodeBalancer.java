package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import io.grpc.ConnectivityState;
import io.grpc.LoadBalancer;
import io.grpc.LoadBalancerProvider;
import io.grpc.LoadBalancerRegistry;
import io.grpc.Status;
import io.grpc.util.ForwardingLoadBalancerHelper;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * gRPC's health-checked round robin, which keeps the connections, with a choice of node on top. A
 * node that is paused or cut off from its peers still looks healthy, so calls must be able to avoid
 * it; and long-lived streams must be spread on purpose, since there are too few to even out. Writes
 * are quickest at the leader, which says so in its responses.
 */
final class NodeBalancer extends LoadBalancer {
  static final String POLICY = "prefixd_round_robin";

  private static final long AVOID_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final LoadBalancer roundRobin;

  // Touched only in the channel's synchronization context.
  private int addresses;
  private @Nullable Picker picker;

  private NodeBalancer(Helper helper) {
    LoadBalancerProvider provider =
        LoadBalancerRegistry.getDefaultRegistry().getProvider("round_robin");
    roundRobin =
        requireNonNull(
                provider, "gRPC's round_robin is missing: merge META-INF/services when shading")
            .newLoadBalancer(
                new ForwardingLoadBalancerHelper() {
                  @Override
                  protected Helper delegate() {
                    return helper;
                  }

                  @Override
                  public void updateBalancingState(ConnectivityState state, SubchannelPicker next) {
                    helper.updateBalancingState(state, replacePicker(state, next));
                  }
                });
  }

  private SubchannelPicker replacePicker(ConnectivityState state, SubchannelPicker next) {
    if (picker != null) {
      picker.replaced = true;
    }
    picker = state == ConnectivityState.READY ? new Picker(next, addresses) : null;
    return picker == null ? next : picker;
  }

  @Override
  public Status acceptResolvedAddresses(ResolvedAddresses resolved) {
    addresses = Math.max(addresses, resolved.getAddresses().size());
    return roundRobin.acceptResolvedAddresses(resolved);
  }

  @Override
  public void handleNameResolutionError(Status error) {
    roundRobin.handleNameResolutionError(error);
  }

  @Override
  public void requestConnection() {
    roundRobin.requestConnection();
  }

  @Override
  public void shutdown() {
    roundRobin.shutdown();
  }

  /** A healthy node, for as long as the set of them stays the same. */
  static final class Node {
    private final Picker picker;
    private final PickResult pick;
    private volatile long avoidedUntil = System.nanoTime();

    private Node(Picker picker, PickResult pick) {
      this.picker = picker;
      this.pick = pick;
    }

    void avoid() {
      avoidedUntil = System.nanoTime() + AVOID_NANOS;
      setLeads(false);
    }

    /** A race can leave the wrong node noted, which the next response corrects. */
    void setLeads(boolean leads) {
      if (leads != equals(picker.leader)) {
        picker.leader = leads ? this : null;
      }
    }

    boolean isOutdated() {
      return picker.replaced;
    }
  }

  private static final class Picker extends SubchannelPicker {
    private final SubchannelPicker roundRobin;
    private final int addresses;
    private final int firstSlot = ThreadLocalRandom.current().nextInt(1 << 16);
    private final AtomicInteger turn = new AtomicInteger(firstSlot);
    private volatile List<Node> nodes = List.of();
    private volatile @Nullable Node leader;
    private volatile boolean replaced;

    Picker(SubchannelPicker roundRobin, int addresses) {
      this.roundRobin = roundRobin;
      this.addresses = addresses;
    }

    @Override
    public PickResult pickSubchannel(PickSubchannelArgs args) {
      List<Node> healthy = nodes.isEmpty() ? discover(args) : nodes;
      Route route = args.getCallOptions().getOption(Route.KEY);
      if (healthy.isEmpty()) {
        return roundRobin.pickSubchannel(args);
      }
      int slot = route == null ? Route.ANY : route.slot;
      Node node = slot == Route.LEADER ? leader : null;
      if (node == null) {
        node = firstUsable(healthy, slot < 0 ? turn.getAndIncrement() : firstSlot + slot);
      }
      if (route != null) {
        route.chose(node, healthy.size());
      }
      return node.pick;
    }

    /**
     * Returns the first node from a position that is not avoided, else the one avoided longest ago.
     */
    private static Node firstUsable(List<Node> healthy, int position) {
      long now = System.nanoTime();
      int start = Math.floorMod(position, healthy.size());
      Node best = healthy.get(start);
      for (int i = 1; i < healthy.size() && best.avoidedUntil - now > 0; i++) {
        Node other = healthy.get((start + i) % healthy.size());
        if (other.avoidedUntil - best.avoidedUntil < 0) {
          best = other;
        }
      }
      return best;
    }

    /** Round robin does not list its healthy nodes, but it visits them all in one round. */
    private synchronized List<Node> discover(PickSubchannelArgs args) {
      if (nodes.isEmpty()) {
        Map<Subchannel, Node> found = new LinkedHashMap<>();
        for (int i = 0; i < 2 * addresses; i++) {
          PickResult pick = roundRobin.pickSubchannel(args);
          if (pick.getSubchannel() != null) {
            found.putIfAbsent(pick.getSubchannel(), new Node(this, pick));
          }
        }
        nodes = List.copyOf(found.values());
      }
      return nodes;
    }
  }

  static final class Provider extends LoadBalancerProvider {
    @Override
    public boolean isAvailable() {
      return true;
    }

    @Override
    public int getPriority() {
      return 5;
    }

    @Override
    public String getPolicyName() {
      return POLICY;
    }

    @Override
    public LoadBalancer newLoadBalancer(Helper helper) {
      return new NodeBalancer(helper);
    }
  }
}
