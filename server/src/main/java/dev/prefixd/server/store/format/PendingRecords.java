package dev.prefixd.server.store.format;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.FluentIterable;
import com.google.protobuf.CodedInputStream;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.ValueCodec;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.SealedFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One index's pending changes in a checkpoint. They stay in the file, and are decoded as they are
 * read: as objects they would take many times the heap that held them when they were written.
 */
final class PendingRecords {
  private static final int MAX_RUN_BYTES = 1 << 30;

  private final SealedFile file;

  /** Whole records, mapped. */
  private final List<ByteBuffer> runs = new ArrayList<>();

  // The records that are not mapped yet, by their positions in the file's body.
  private long from;
  private long to;

  private int format = 1;

  PendingRecords(SealedFile file) {
    this.file = file;
  }

  /** Takes a record that is known to be well-formed. */
  void add(long start, long end, int recordFormat) throws IOException {
    if (start != to || end - from > MAX_RUN_BYTES) {
      mapRun();
      from = start;
    }
    to = end;
    format = Math.max(format, recordFormat);
  }

  /** The result outlives the file's handle. */
  Checkpoint.IndexImage image(String name, Base base) throws IOException {
    mapRun();
    return new Checkpoint.IndexImage(
        name, base, records(Entry.class), records(EntryKey.class), Math.max(format, base.format()));
  }

  private void mapRun() throws IOException {
    if (to > from) {
      runs.add(file.handle().map(FileKind.HEADER_BYTES + from, (int) (to - from)));
      from = to;
    }
  }

  private <T> Iterable<T> records(Class<T> kind) {
    return FluentIterable.from(runs).transformAndConcat(PendingRecords::decode).filter(kind);
  }

  private static Iterable<Object> decode(ByteBuffer run) {
    return () ->
        new AbstractIterator<>() {
          private final CodedInputStream in = CodedInputStream.newInstance(run.duplicate());

          @Override
          protected @Nullable Object computeNext() {
            try {
              if (in.isAtEnd()) {
                return endOfData();
              }
              return in.readUInt32() == CheckpointEncoder.PUT
                  ? ValueCodec.readEntry(in)
                  : ValueCodec.readKey(in);
            } catch (IOException e) {
              throw new UncheckedIOException("a checkpoint changed while it was read", e);
            }
          }
        };
  }
}
