package dev.prefixd.server.files;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.rpc.Protos;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import org.jspecify.annotations.Nullable;

/**
 * Entries that wait, in order, for the column to show what their weights mean. They wait in a
 * temporary file, because the evidence may be gigabytes away and a pipe cannot be read twice.
 */
final class HeldEntries implements Closeable {
  private final FileChannel file;
  private final CodedOutputStream out;
  private @Nullable CodedInputStream in;

  HeldEntries() throws IOException {
    try {
      file = FileChannel.open(Files.createTempFile("prefixd", null), READ, WRITE, DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw new IOException(
          "cannot write %s to hold rows until a weight shows its decimal mark; pass --decimal"
              .formatted(e.getMessage()),
          e);
    }
    out = CodedOutputStream.newInstance(Channels.newOutputStream(file), 1 << 16);
  }

  /** Adds an entry whose own weight is the one with a decimal point. */
  void add(Entry entry, double weightWithComma) throws IOException {
    out.writeMessageNoTag(Protos.message(entry));
    out.writeDoubleNoTag(weightWithComma);
  }

  /** Takes the oldest entry, or null if none is left. Nothing may be added afterwards. */
  @Nullable Entry take(Decimal decimal) throws IOException {
    if (in == null) {
      out.flush();
      in = CodedInputStream.newInstance(Channels.newInputStream(file.position(0)), 1 << 16);
    }
    if (in.isAtEnd()) {
      return null;
    }
    in.resetSizeCounter();
    Entry entry = Protos.entry(dev.prefixd.v1.Entry.parseFrom(in.readBytes()), "");
    double weightWithComma = in.readDouble();
    return decimal == Decimal.COMMA ? entry.withWeight(weightWithComma) : entry;
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
