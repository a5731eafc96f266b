package dev.prefixd.client;

import io.grpc.Attributes;
import io.grpc.EquivalentAddressGroup;
import io.grpc.NameResolver;
import io.grpc.NameResolverProvider;
import io.grpc.Status;
import io.grpc.SynchronizationContext;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Resolves a list of addresses, which gRPC's own resolver cannot. Every IP address of every name is
 * a node. Names are looked up again when a connection fails, and now and then to find new nodes.
 */
final class AddressResolver extends NameResolver {
  private static final String SCHEME = "prefixd";
  private static final long REFRESH_SECONDS = 30;

  private final List<Address> addresses;
  private final Args args;

  // Touched only in the channel's synchronization context.
  private @Nullable Listener2 listener;
  private SynchronizationContext.@Nullable ScheduledHandle periodicRefresh;
  private boolean resolving;

  private AddressResolver(List<Address> addresses, Args args) {
    this.addresses = addresses;
    this.args = args;
  }

  /** Returns the channel target that stands for these addresses. */
  static String target(List<Address> addresses) {
    String list = addresses.stream().map(Address::toString).collect(Collectors.joining(","));
    return SCHEME + ":///" + list.replace("[", "%5B").replace("]", "%5D");
  }

  @Override
  public String getServiceAuthority() {
    return addresses.get(0).toString();
  }

  @Override
  public void start(Listener2 listener) {
    this.listener = listener;
    periodicRefresh =
        args.getSynchronizationContext()
            .scheduleWithFixedDelay(
                this::refresh,
                REFRESH_SECONDS,
                REFRESH_SECONDS,
                TimeUnit.SECONDS,
                args.getScheduledExecutorService());
    refresh();
  }

  @Override
  public void refresh() {
    if (!resolving) {
      resolving = true;
      Threads.BLOCKING.execute(
          () -> {
            List<EquivalentAddressGroup> nodes = resolve();
            args.getSynchronizationContext().execute(() -> report(nodes));
          });
    }
  }

  @Override
  public void shutdown() {
    listener = null;
    if (periodicRefresh != null) {
      periodicRefresh.cancel();
    }
  }

  @SuppressWarnings("deprecation") // Older gRPC has no other way to give addresses.
  private void report(List<EquivalentAddressGroup> nodes) {
    resolving = false;
    if (listener == null) {
      return;
    }
    if (nodes.isEmpty()) {
      String hosts =
          addresses.stream().map(Address::host).distinct().collect(Collectors.joining(", "));
      listener.onError(Status.UNAVAILABLE.withDescription("unknown host " + hosts));
    } else {
      listener.onResult(ResolutionResult.newBuilder().setAddresses(nodes).build());
    }
  }

  private List<EquivalentAddressGroup> resolve() {
    List<EquivalentAddressGroup> nodes = new ArrayList<>();
    for (Address address : addresses) {
      try {
        nodes.addAll(nodesOf(address, InetAddress.getAllByName(address.host())));
      } catch (UnknownHostException e) {
        // It is left out, as a stopped container's name is.
      }
    }
    return nodes;
  }

  static List<EquivalentAddressGroup> nodesOf(Address address, InetAddress... ips) {
    // Each node's certificate is checked against the name that led to it.
    Attributes name =
        Attributes.newBuilder()
            .set(EquivalentAddressGroup.ATTR_AUTHORITY_OVERRIDE, address.toString())
            .build();
    List<SocketAddress> sockets =
        Arrays.stream(ips)
            .<SocketAddress>map(ip -> new InetSocketAddress(ip, address.port()))
            .toList();
    if (ips[0].isLoopbackAddress() && address.host().equalsIgnoreCase("localhost")) {
      return List.of(new EquivalentAddressGroup(sockets, name));
    }
    return sockets.stream().map(socket -> new EquivalentAddressGroup(socket, name)).toList();
  }

  static final class Provider extends NameResolverProvider {
    @Override
    public @Nullable NameResolver newNameResolver(URI target, Args args) {
      return SCHEME.equals(target.getScheme())
          ? new AddressResolver(Address.parseAll(target.getPath().substring(1)), args)
          : null;
    }

    @Override
    public String getDefaultScheme() {
      return SCHEME;
    }

    @Override
    protected boolean isAvailable() {
      return true;
    }

    /** The lowest, so that this never becomes the default for the application's other channels. */
    @Override
    protected int priority() {
      return 0;
    }
  }
}
