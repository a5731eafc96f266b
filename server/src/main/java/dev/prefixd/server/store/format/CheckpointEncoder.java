package dev.prefixd.server.store.format;

import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.ValueCodec;
import java.io.IOException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.function.Function;

/** Writes a checkpoint one small record at a time, so that a backup can go at its reader's pace. */
public final class CheckpointEncoder {
  static final int INDEX = 1;
  static final int PUT = 2;
  static final int DELETION = 3;
  static final int REQUEST = 4;
  static final int REQUEST_WITH_NEW_DETAILS = 5;
  static final int REQUEST_WITH_OLD_DETAILS = 6;
  static final int END = 7;

  private final Checkpoint checkpoint;
  private final Function<BlobStore.Blob, BaseRef> refs;
  private final Iterator<Checkpoint.IndexImage> indexes;
  private final Iterator<RequestLedger.Receipt> requests;
  private final IdentityHashMap<Entry, Integer> detailNumbers = new IdentityHashMap<>();
  private Iterator<Entry> puts = Collections.emptyIterator();
  private Iterator<EntryKey> deletions = Collections.emptyIterator();

  public CheckpointEncoder(Checkpoint checkpoint, Function<BlobStore.Blob, BaseRef> refs) {
    this.checkpoint = checkpoint;
    this.refs = refs;
    this.indexes = checkpoint.indexes().iterator();
    this.requests = checkpoint.requests().iterator();
  }

  /** Writes the next record, and returns false if that was the last. */
  public boolean writeNext(CodedOutputStream out) throws IOException {
    if (puts.hasNext()) {
      out.writeUInt32NoTag(PUT);
      ValueCodec.writeEntry(out, puts.next());
    } else if (deletions.hasNext()) {
      out.writeUInt32NoTag(DELETION);
      ValueCodec.writeKey(out, deletions.next());
    } else if (indexes.hasNext()) {
      Checkpoint.IndexImage index = indexes.next();
      out.writeUInt32NoTag(INDEX);
      out.writeStringNoTag(index.name());
      WriteCodec.writeBase(out, index.base(), refs);
      puts = index.puts().iterator();
      deletions = index.deletions().iterator();
    } else if (requests.hasNext()) {
      writeRequest(out, requests.next());
    } else {
      out.writeUInt32NoTag(END);
      out.writeUInt64NoTag(checkpoint.revision());
      out.writeUInt32NoTag(checkpoint.requests().clock());
      out.writeUInt64NoTag(checkpoint.requests().lastWriteMillis());
      return false;
    }
    return true;
  }

  private void writeRequest(CodedOutputStream out, RequestLedger.Receipt receipt)
      throws IOException {
    Entry details = receipt.details();
    if (details == null) {
      out.writeUInt32NoTag(REQUEST);
    } else {
      Integer number = detailNumbers.putIfAbsent(details, detailNumbers.size());
      if (number == null) {
        out.writeUInt32NoTag(REQUEST_WITH_NEW_DETAILS);
        ValueCodec.writeEntry(out, details);
      } else {
        out.writeUInt32NoTag(REQUEST_WITH_OLD_DETAILS);
        out.writeUInt32NoTag(number);
      }
    }
    out.writeFixed64NoTag(receipt.idHigh());
    out.writeFixed64NoTag(receipt.idLow());
    out.writeUInt64NoTag(receipt.revision());
    out.writeUInt64NoTag(receipt.answer());
    out.writeFixed32NoTag(receipt.fingerprint());
    out.writeUInt32NoTag(receipt.time());
  }
}
