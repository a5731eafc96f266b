package dev.prefixd.bench.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.load.Clients;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;

/**
 * One HTTP/1.1 connection for JSON. The client shares its cores with the server that it measures,
 * so it does no more than it must: a general HTTP client would take a large part of OpenSearch's
 * rate.
 */
final class HttpConnection implements Closeable {
  private static final String LENGTH = "content-length:";

  private final Socket socket = new Socket();
  private final InputStream in;
  private final OutputStream out;

  HttpConnection(int port) throws IOException {
    socket.connect(Loopback.socketAddress(port));
    socket.setTcpNoDelay(true);
    socket.setSoTimeout((int) Clients.PATIENCE.toMillis());
    in = new BufferedInputStream(socket.getInputStream());
    out = new BufferedOutputStream(socket.getOutputStream());
  }

  /** Sends a request such as {@code POST /index/_search}, which must succeed. */
  JsonObject send(String request, String json) throws IOException {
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
      throw new BenchException("OpenSearch answered " + request + " with " + status + ": " + reply);
    }
    return JsonParser.parseString(reply).getAsJsonObject();
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int c = in.read(); c != '\n'; c = in.read()) {
      if (c < 0) {
        throw new EOFException("OpenSearch closed the connection");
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
