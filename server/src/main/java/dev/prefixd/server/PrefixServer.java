package dev.prefixd.server;

import com.google.common.net.InetAddresses;
import dev.prefixd.server.serve.Server;
import dev.prefixd.server.serve.Storage;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.inprocess.InProcessChannelBuilder;
import io.grpc.inprocess.InProcessServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/**
 * A prefixd server inside this JVM, meant for tests.
 *
 * <pre>{@code
 * try (PrefixServer server = PrefixServer.start();
 *     PrefixClient client = PrefixClient.connect(server.address())) {
 *   client.defaultIndex().put("Paris", 2_100_000);
 * }
 * }</pre>
 *
 * <p>It is the real server, with the default limits and without TLS or tokens. It starts with only
 * the empty index {@code default}, keeps its data in memory, and loses that when it is closed. Any
 * number may run at once. Its methods are thread-safe.
 */
public final class PrefixServer implements AutoCloseable {
  private static final String LOOPBACK = "127.0.0.1";

  private final Server server;
  private final ManagedChannel channel;
  private final @Nullable String address;

  /** Guarded by this. */
  private boolean closed;

  private PrefixServer(Server server, ManagedChannel channel, @Nullable String address) {
    this.server = server;
    this.channel = channel;
    this.address = address;
  }

  /**
   * Starts a server on a free port of 127.0.0.1.
   *
   * @return the server, ready for calls
   * @throws IOException if no port can be opened
   */
  public static PrefixServer start() throws IOException {
    Server server = serve(Server.on(new InetSocketAddress(InetAddresses.forString(LOOPBACK), 0)));
    String address = LOOPBACK + ":" + server.port();
    ManagedChannel channel =
        Grpc.newChannelBuilder(address, InsecureChannelCredentials.create()).build();
    return new PrefixServer(server, channel, address);
  }

  /**
   * Starts a server that opens no socket, and is reached through {@link #channel} alone.
   *
   * @return the server, ready for calls
   */
  public static PrefixServer startInProcess() {
    String name = InProcessServerBuilder.generateName();
    try {
      return new PrefixServer(
          serve(Server.inProcess(name)), InProcessChannelBuilder.forName(name).build(), null);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Server serve(Server.Builder options) throws IOException {
    Server server = options.bind();
    server.open(Storage.inMemory());
    server.serve();
    return server;
  }

  /**
   * Tells where the server listens.
   *
   * @return the address as {@code host:port}
   * @throws IllegalStateException if the server was started in process
   */
  public String address() {
    if (address == null) {
      throw new IllegalStateException("an in-process server has no address; use channel()");
    }
    return address;
  }

  /**
   * Gives a way to the server, for {@code PrefixClient.connect} or for generated stubs.
   *
   * @return a channel that is closed with the server
   */
  public Channel channel() {
    return channel;
  }

  /** Ends all calls, frees the port and discards the data. Closing again does nothing. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    channel.shutdownNow();
    try {
      server.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
