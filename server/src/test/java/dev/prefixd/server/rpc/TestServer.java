package dev.prefixd.server.rpc;

import com.google.common.net.InetAddresses;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** A serving server, its log, and channels to it, all closed together. */
public final class TestServer implements AutoCloseable {
  /** How the client reaches the server. */
  public enum Transport {
    IN_PROCESS,
    NETTY
  }

  public static final InetSocketAddress FREE_PORT =
      new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0);

  private final Transport transport;
  private final String name = InProcessServerBuilder.generateName();
  private final ChangeLog log;
  private final RpcServer server;
  private final List<ManagedChannel> channels = new ArrayList<>();

  /** Takes over the log. */
  public TestServer(Transport transport, ChangeLog log, Consumer<RpcServer.Builder> options) {
    this.transport = transport;
    this.log = log;
    RpcServer.Builder builder =
        transport == Transport.NETTY ? RpcServer.on(FREE_PORT) : RpcServer.inProcess(name);
    options.accept(builder);
    try {
      server = builder.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.serve(log);
    newChannel();
  }

  public static TestServer netty(Consumer<RpcServer.Builder> options) {
    return new TestServer(Transport.NETTY, new MemoryLog(), options);
  }

  public static TestServer inProcess(Consumer<RpcServer.Builder> options) {
    return new TestServer(Transport.IN_PROCESS, new MemoryLog(), options);
  }

  public static TestServer start(Transport transport, ServerLimits limits) {
    return new TestServer(transport, new MemoryLog(), builder -> builder.limits(limits));
  }

  public RpcServer server() {
    return server;
  }

  public ChangeLog log() {
    return log;
  }

  /** A plaintext channel, which connects when it is first used. */
  public ManagedChannel channel() {
    return channels.get(0);
  }

  /** Another such channel, with a connection of its own. */
  public ManagedChannel newChannel() {
    ManagedChannel channel =
        transport == Transport.NETTY
            ? Grpc.newChannelBuilderForAddress(
                    "127.0.0.1", server.address().getPort(), InsecureChannelCredentials.create())
                .build()
            : InProcessChannelBuilder.forName(name).build();
    channels.add(channel);
    return channel;
  }

  public PrefixSearchServiceGrpc.PrefixSearchServiceBlockingStub data() {
    return PrefixSearchServiceGrpc.newBlockingStub(channel());
  }

  public IndexServiceGrpc.IndexServiceBlockingStub indexes() {
    return IndexServiceGrpc.newBlockingStub(channel());
  }

  /** Puts entries into the default index, and returns the revision. */
  public long put(Entry... entries) {
    return data()
        .put(PutRequest.newBuilder().addAllEntries(Arrays.asList(entries)).build())
        .getRevision();
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    server.close();
    try {
      log.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
