package dev.prefixd.bench.harness;

import com.google.common.net.InetAddresses;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.HashSet;
import java.util.Set;

/** The only network that the benchmarks use. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  private static final InetAddress ADDRESS = InetAddresses.forString(HOST);
  private static final Set<Integer> handedOut = new HashSet<>();

  private Loopback() {}

  /** A port that is free now, and that no earlier call returned. */
  public static synchronized int freePort() throws IOException {
    while (true) {
      try (ServerSocket socket = new ServerSocket(0, 1, ADDRESS)) {
        if (handedOut.add(socket.getLocalPort())) {
          return socket.getLocalPort();
        }
      }
    }
  }

  public static String address(int port) {
    return HOST + ":" + port;
  }

  public static InetSocketAddress socketAddress(int port) {
    return new InetSocketAddress(ADDRESS, port);
  }

  /** The fastest kind of channel: callbacks run on its transport thread, and it never retries. */
  public static ManagedChannel channel(int port) {
    return NettyChannelBuilder.forAddress(socketAddress(port))
        .usePlaintext()
        .directExecutor()
        .disableRetry()
        .build();
  }

  public static boolean isListening(int port) {
    try (Socket socket = new Socket(ADDRESS, port)) {
      return true;
    } catch (IOException refused) {
      return false;
    }
  }
}
