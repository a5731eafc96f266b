package dev.prefixd.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Loopback;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import java.time.Duration;

/**
 * One HTTP/1.1 connection for JSON. The client shares its cores with the server that it measures,
 * so it does no more than it must.
 */
public final class HttpConnection implements Closeable {
  private static final String LENGTH = "content-length:";

  /** Servers close a connection that has been idle for some seconds. */
  private static final Duration MAX_IDLE = Duration.ofSeconds(2);

  private final String server;
  private final int port;
  private Socket socket = new Socket();
  private InputStream in = InputStream.nullInputStream();
  private OutputStream out = OutputStream.nullOutputStream();
  private long lastUsed;

  /** Connects at the first request. The server's name is for errors. */
  public HttpConnection(String server, int port) {
    this.server = server;
    this.port = port;
  }

  /** Sends a request such as {@code POST /index/_search}, which must succeed, for its body. */
  public String send(String request, String json) {
    try {
      if (!socket.isConnected() || System.nanoTime() - lastUsed > MAX_IDLE.toNanos()) {
        connect();
      }
      String reply = exchange(request, json);
      lastUsed = System.nanoTime();
      return reply;
    } catch (IOException e) {
      throw new BenchException(server + " did not answer " + request + ": " + e.getMessage(), e);
    }
  }

  private void connect() throws IOException {
    socket.close();
    socket = new Socket();
    socket.connect(Loopback.socketAddress(port));
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Clients.PATIENCE.toMillis());
    in = new BufferedInputStream(socket.getInputStream());
    out = new BufferedOutputStream(socket.getOutputStream());
  }

  private String exchange(String request, String json) throws IOException {
    byte[] body = json.getBytes(UTF_8);
    out.write(
        (request
                + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                + body.length
                + "\r\n\r\n")
            .getBytes(UTF_8));
    out.write(body);
    out.flush();
    String status = line();
    int length = 0;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (header.regionMatches(true, 0, LENGTH, 0, LENGTH.length())) {
        length = Integer.parseInt(header.substring(LENGTH.length()).strip());
      }
    }
    String reply = new String(in.readNBytes(length), UTF_8);
    if (!status.startsWith("HTTP/1.1 2")) {
      throw new BenchException(server + " answered " + request + " with " + status + ": " + reply);
    }
    return reply;
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("it closed the connection");
      }
      line.append((char) c);
    }
    return line.toString().strip();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
