package dev.prefixd.server.store.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.ValueCodec;
import dev.prefixd.server.store.disk.SealedFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads what {@link CheckpointEncoder} wrote. */
public final class CheckpointDecoder {
  private final SealedFile file;
  private final CodedInputStream in;
  private final BaseRef.Resolver bases;
  private final Map<String, Stored> indexes = new LinkedHashMap<>();
  private final RequestLedger.Image.Builder requests = new RequestLedger.Image.Builder();
  private final List<Entry> details = new ArrayList<>();

  /** Those of the last index named. */
  private PendingRecords pending;

  /** Where the record that is being read starts in the file's body. */
  private long recordAt;

  private record Stored(Base base, PendingRecords pending) {}

  private CheckpointDecoder(SealedFile file, long from, BaseRef.Resolver bases) {
    this.file = file;
    this.in = CodedInputStream.newInstance(file.body(from, file.bodyBytes()));
    this.bases = bases;
    this.pending = new PendingRecords(file);
    this.recordAt = from;
  }

  /** Reads the body of {@code file}, from an offset to its end. */
  public static Checkpoint read(SealedFile file, long from, BaseRef.Resolver bases)
      throws IOException {
    try {
      return new CheckpointDecoder(file, from, bases).readAll();
    } catch (InvalidProtocolBufferException e) {
      throw file.damaged("its records are malformed (" + e.getMessage() + ")");
    }
  }

  private Checkpoint readAll() throws IOException {
    for (int kind = in.readUInt32(); kind != CheckpointEncoder.END; kind = in.readUInt32()) {
      if (indexes.isEmpty() && kind != CheckpointEncoder.INDEX) {
        throw ValueCodec.malformed("a record comes before the first index");
      }
      switch (kind) {
        case CheckpointEncoder.INDEX -> readIndex();
        case CheckpointEncoder.PUT -> addPending(ValueCodec.readEntry(in).format());
        case CheckpointEncoder.DELETION -> {
          ValueCodec.readKey(in);
          addPending(1);
        }
        case CheckpointEncoder.REQUEST -> readRequest(null);
        case CheckpointEncoder.REQUEST_WITH_NEW_DETAILS -> {
          details.add(ValueCodec.readEntry(in));
          readRequest(details.get(details.size() - 1));
        }
        case CheckpointEncoder.REQUEST_WITH_OLD_DETAILS ->
            readRequest(ValueCodec.readOneOf(in, details));
        default -> throw ValueCodec.malformed("a record is of an unknown kind");
      }
      recordAt += in.getTotalBytesRead();
      // The stream would otherwise stop at 2 GiB.
      in.resetSizeCounter();
    }
    long revision = in.readUInt64();
    RequestLedger.Image ledger = requests.build(in.readUInt32(), in.readUInt64());
    if (revision < 0 || !indexes.containsKey(Catalog.DEFAULT_INDEX) || !in.isAtEnd()) {
      throw ValueCodec.malformed("the last record is out of place");
    }
    List<Checkpoint.IndexImage> images = new ArrayList<>();
    for (Map.Entry<String, Stored> index : indexes.entrySet()) {
      images.add(index.getValue().pending.image(index.getKey(), index.getValue().base));
    }
    return new Checkpoint(revision, List.copyOf(images), ledger);
  }

  private void addPending(int format) throws IOException {
    pending.add(recordAt, recordAt + in.getTotalBytesRead(), format);
  }

  private void readIndex() throws IOException {
    String name = in.readStringRequireUtf8();
    Base base = WriteCodec.readBase(in, bases);
    pending = new PendingRecords(file);
    if (indexes.put(name, new Stored(base, pending)) != null) {
      throw ValueCodec.malformed("an index comes twice");
    }
  }

  private void readRequest(@Nullable Entry receiptDetails) throws IOException {
    requests.add(
        new RequestLedger.Receipt(
            in.readFixed64(),
            in.readFixed64(),
            in.readUInt64(),
            in.readUInt64(),
            in.readFixed32(),
            in.readUInt32(),
            receiptDetails));
  }
}
