package dev.prefixd.server.store;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.ValueCodec;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what {@link CheckpointEncoder} wrote. */
final class CheckpointDecoder {
  private final CodedInputStream in;
  private final BaseRef.Resolver bases;
  private final Map<String, Supplier<Checkpoint.IndexImage>> indexes = new LinkedHashMap<>();
  private final RequestLedger.Image.Builder requests = new RequestLedger.Image.Builder();
  private final List<Entry> details = new ArrayList<>();
  private List<Entry> puts = new ArrayList<>();
  private List<EntryKey> deletions = new ArrayList<>();

  private CheckpointDecoder(CodedInputStream in, BaseRef.Resolver bases) {
    this.in = in;
    this.bases = bases;
  }

  /** Reads the body of {@code file}, from an offset to its end. */
  static Checkpoint read(SealedFile file, long from, BaseRef.Resolver bases) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(file.body(from, file.bodyBytes()));
    try {
      return new CheckpointDecoder(in, bases).readAll();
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
        case CheckpointEncoder.PUT -> puts.add(ValueCodec.readEntry(in));
        case CheckpointEncoder.DELETION -> deletions.add(ValueCodec.readKey(in));
        case CheckpointEncoder.REQUEST -> readRequest(null);
        case CheckpointEncoder.REQUEST_WITH_NEW_DETAILS -> {
          details.add(ValueCodec.readEntry(in));
          readRequest(details.get(details.size() - 1));
        }
        case CheckpointEncoder.REQUEST_WITH_OLD_DETAILS ->
            readRequest(ValueCodec.readOneOf(in, details));
        default -> throw ValueCodec.malformed("a record is of an unknown kind");
      }
      // The stream would otherwise stop at 2 GiB.
      in.resetSizeCounter();
    }
    long revision = in.readUInt64();
    RequestLedger.Image ledger = requests.build(in.readUInt32(), in.readUInt64());
    if (revision < 0 || !indexes.containsKey(Catalog.DEFAULT_INDEX) || !in.isAtEnd()) {
      throw ValueCodec.malformed("the last record is out of place");
    }
    return new Checkpoint(revision, indexes.values().stream().map(Supplier::get).toList(), ledger);
  }

  private void readIndex() throws IOException {
    String name = in.readStringRequireUtf8();
    Base base = WriteCodec.readBase(in, bases);
    List<Entry> itsPuts = puts = new ArrayList<>();
    List<EntryKey> itsDeletions = deletions = new ArrayList<>();
    if (indexes.put(name, () -> new Checkpoint.IndexImage(name, base, itsPuts, itsDeletions))
        != null) {
      throw ValueCodec.malformed("an index comes twice");
    }
  }

  private void readRequest(@Nullable Entry rowDetails) throws IOException {
    requests.add(
        new RequestLedger.Row(
            in.readFixed64(),
            in.readFixed64(),
            in.readUInt64(),
            in.readUInt64(),
            in.readFixed32(),
            in.readUInt32(),
            rowDetails));
  }
}
