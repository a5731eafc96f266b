package dev.prefixd.server.cluster;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A TCP proxy that can be cut. A cut one says nothing and refuses nothing, as a network would. */
final class TcpProxy implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket();
  private final InetSocketAddress target;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private volatile boolean cut;

  TcpProxy(InetSocketAddress from, InetSocketAddress to) throws IOException {
    target = to;
    listener.bind(from);
    spawn(this::accept);
  }

  void cut() {
    cut = true;
  }

  /** The connections that lost bytes cannot go on, so they end. */
  void restore() {
    if (cut) {
      sockets.forEach(this::drop);
      cut = false;
    }
  }

  private void accept() {
    while (!listener.isClosed()) {
      Socket near = null;
      Socket far = new Socket();
      try {
        near = listener.accept();
        sockets.add(near);
        sockets.add(far);
        far.connect(target);
        Socket accepted = near;
        spawn(() -> pump(accepted, far));
        spawn(() -> pump(far, accepted));
      } catch (IOException closedOrRefused) {
        drop(far);
        if (near != null) {
          drop(near);
        }
      }
    }
  }

  private void pump(Socket from, Socket to) {
    byte[] buffer = new byte[64 << 10];
    try {
      to.setTcpNoDelay(true);
      for (int n; (n = from.getInputStream().read(buffer)) >= 0; ) {
        if (!cut) {
          to.getOutputStream().write(buffer, 0, n);
        }
      }
    } catch (IOException closed) {
      // Either end may go at any time.
    }
    drop(from);
    if (!cut) {
      drop(to);
    }
  }

  private void drop(Socket socket) {
    sockets.remove(socket);
    closeUnchecked(socket);
  }

  private static void closeUnchecked(Closeable closeable) {
    try {
      closeable.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void spawn(Runnable task) {
    Thread thread = new Thread(task, "proxy");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() {
    closeUnchecked(listener);
    sockets.forEach(this::drop);
  }
}
