package dev.prefixd.server.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;

/**
 * A client that announces a request of 4 MiB, sends a part of it and stops. gRPC's own client
 * cannot do that, so this speaks just enough HTTP/2.
 */
public final class HalfSentRequest implements AutoCloseable {
  private static final int DATA = 0;
  private static final int HEADERS = 1;
  private static final int RST_STREAM = 3;
  private static final int SETTINGS = 4;
  private static final int PING = 6;
  private static final int WINDOW_UPDATE = 8;
  private static final int END_STREAM = 1;
  private static final int END_HEADERS = 4;
  private static final int MAX_FRAME = 16_384;
  private static final int STREAM = 1;

  private final Socket socket;
  private final DataInputStream in;

  /** By stream id: what the connection, and the call, may still send. */
  private final long[] windows = {65_535, 65_535};

  private int sent;
  private boolean ended;
  private boolean pingAnswered;

  /** Returns once the server has read the bytes, or has ended the call. */
  public HalfSentRequest(InetSocketAddress server, String method, int bytes) throws IOException {
    socket = new Socket(server.getAddress(), server.getPort());
    socket.setSoTimeout(60_000);
    socket.setTcpNoDelay(true);
    in = new DataInputStream(socket.getInputStream());
    socket.getOutputStream().write("PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(US_ASCII));
    write(SETTINGS, 0, 0, new byte[0]);
    write(
        HEADERS,
        END_HEADERS,
        STREAM,
        literals(
            ":method", "POST",
            ":scheme", "http",
            ":path", "/prefixd.v1.PrefixSearchService/" + method,
            ":authority", "localhost",
            "content-type", "application/grpc",
            "te", "trailers"));
    data(ByteBuffer.allocate(5).put((byte) 0).putInt(4 << 20).array());
    while (sent < bytes && !ended) {
      int size =
          (int) Math.min(Math.min(MAX_FRAME, bytes - sent), Math.min(windows[0], windows[1]));
      if (size > 0) {
        data(new byte[size]);
        sent += size;
      } else {
        readFrame();
      }
    }
    write(PING, 0, 0, new byte[8]);
    while (!pingAnswered) {
      readFrame();
    }
  }

  public int sent() {
    return sent;
  }

  /** Returns true once the server has ended the call. Throws if it hangs up or stays silent. */
  public boolean awaitEnd() throws IOException {
    while (!ended) {
      readFrame();
    }
    return ended;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  private void data(byte[] bytes) throws IOException {
    write(DATA, 0, STREAM, bytes);
    windows[0] -= bytes.length;
    windows[STREAM] -= bytes.length;
  }

  private void write(int type, int flags, int stream, byte[] payload) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(9 + payload.length);
    frame.putInt(payload.length << 8 | type).put((byte) flags).putInt(stream).put(payload);
    socket.getOutputStream().write(frame.array());
  }

  private void readFrame() throws IOException {
    int lengthAndType = in.readInt();
    int type = lengthAndType & 0xff;
    int flags = in.readUnsignedByte();
    int stream = in.readInt();
    ByteBuffer payload = ByteBuffer.wrap(in.readNBytes(lengthAndType >>> 8));
    if (type == WINDOW_UPDATE) {
      windows[stream] += payload.getInt();
    } else if (type == SETTINGS && flags == 0) {
      while (payload.hasRemaining()) {
        boolean isInitialWindow = payload.getShort() == 4;
        int value = payload.getInt();
        windows[STREAM] += isInitialWindow ? value - 65_535 : 0;
      }
      write(SETTINGS, 1, 0, new byte[0]);
    }
    pingAnswered |= type == PING && flags != 0;
    ended |= type == RST_STREAM || (type == HEADERS && (flags & END_STREAM) != 0);
  }

  /** Names and values in turn, as HPACK literals of under 127 bytes. */
  private static byte[] literals(String... fields) {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    for (int i = 0; i < fields.length; i++) {
      if (i % 2 == 0) {
        block.write(0);
      }
      block.write(fields[i].length());
      block.writeBytes(fields[i].getBytes(US_ASCII));
    }
    return block.toByteArray();
  }
}
