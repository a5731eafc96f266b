package dev.prefixd.server.files;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.model.Entry;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Entries that wait, in order, for the column to show what their weights mean. The evidence may be
 * gigabytes away, so they wait in a {@link Spool}.
 */
final class HeldEntries implements Closeable {
  private static final int BUFFER = 1 << 16;

  private final Spool spool =
      new Spool("hold rows until a weight shows its decimal mark; pass --decimal");
  private final CodedOutputStream out = CodedOutputStream.newInstance(spool, BUFFER);
  private @Nullable CodedInputStream in;

  /** Adds an entry whose own weight is the one with a decimal point. */
  void add(Entry entry, double weightWithComma) throws IOException {
    out.writeStringNoTag(entry.term());
    out.writeStringNoTag(entry.id());
    out.writeDoubleNoTag(entry.weight());
    out.writeDoubleNoTag(weightWithComma);
    out.writeBytesNoTag(entry.payload());
    write(entry.tags());
    write(entry.aliases());
  }

  /** Takes the oldest entry, or null if none is left. Nothing may be added afterwards. */
  @Nullable Entry take(Decimal decimal) throws IOException {
    if (in == null) {
      out.flush();
      in = CodedInputStream.newInstance(spool.read(), BUFFER);
    }
    if (in.isAtEnd()) {
      return null;
    }
    in.resetSizeCounter();
    String term = in.readString();
    String id = in.readString();
    double withPoint = in.readDouble();
    double withComma = in.readDouble();
    ByteString payload = in.readBytes();
    return new Entry(
        term, id, decimal == Decimal.COMMA ? withComma : withPoint, payload, read(in), read(in));
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }

  private void write(List<String> texts) throws IOException {
    out.writeUInt32NoTag(texts.size());
    for (String text : texts) {
      out.writeStringNoTag(text);
    }
  }

  private static List<String> read(CodedInputStream in) throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = in.readUInt32(); left > 0; left--) {
      texts.add(in.readString());
    }
    return texts;
  }
}
