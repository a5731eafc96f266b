package dev.prefixd.server.files;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.files.input.Spool;
import dev.prefixd.server.files.rows.Decimal;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.ValueCodec;
import java.io.Closeable;
import java.io.IOException;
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
    ValueCodec.writeEntry(out, entry);
    out.writeDoubleNoTag(weightWithComma);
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
    Entry withPoint = ValueCodec.readEntry(in);
    double withComma = in.readDouble();
    return decimal == Decimal.COMMA ? withPoint.withWeight(withComma) : withPoint;
  }

  @Override
  public void close() throws IOException {
    spool.close();
  }
}
