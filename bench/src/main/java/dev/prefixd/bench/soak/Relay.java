package dev.prefixd.bench.soak;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/**
 * Carries one connection to a port on loopback. Closing it resets that connection with no word from
 * gRPC, which is what the server sees when a client's process dies.
 */
final class Relay implements AutoCloseable {
  private interface Transfer {
    void run() throws IOException;
  }

  private final ServerSocket entrance;
  private final Socket server;

  Relay(int serverPort) throws IOException {
    server = new Socket(InetAddress.getLoopbackAddress(), serverPort);
    server.setSoLinger(true, 0);
    entrance = new ServerSocket(0, 1, InetAddress.getLoopbackAddress());
    inBackground(
        () -> {
          try (Socket client = entrance.accept()) {
            inBackground(() -> client.getInputStream().transferTo(server.getOutputStream()));
            server.getInputStream().transferTo(client.getOutputStream());
          }
        });
  }

  int port() {
    return entrance.getLocalPort();
  }

  private static void inBackground(Transfer transfer) {
    Thread thread =
        new Thread(
            () -> {
              try {
                transfer.run();
              } catch (IOException expected) {
                // Every transfer ends this way, when the relay is closed.
              }
            },
            "soak-relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    server.close();
    entrance.close();
  }
}
