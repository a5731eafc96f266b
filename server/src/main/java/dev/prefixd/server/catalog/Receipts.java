package dev.prefixd.server.catalog;

import dev.prefixd.server.catalog.RequestLedger.Receipt;
import dev.prefixd.server.model.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of {@link Receipt}s in primitive chunks. Receipts are numbered in order of arrival. Only
 * the last chunk ever changes, so a copy shares all the others.
 */
final class Receipts {
  private static final int CHUNK_RECEIPTS = 2048;
  private static final int RECEIPT_LONGS = 5;
  private static final int OBJECT_BYTES = 64;

  private final List<Chunk> chunks = new ArrayList<>();

  /** The details in the last chunk: an entry that is incremented often is held once a chunk. */
  private final Map<Entry, Entry> recentDetails = new HashMap<>();

  private long first;
  private long end;
  private long bytes;

  private static final class Chunk {
    final long[] longs;
    @Nullable Entry @Nullable [] details;
    int format = 1;
    long bytes = (long) CHUNK_RECEIPTS * (RECEIPT_LONGS * Long.BYTES);

    Chunk(long[] longs) {
      this.longs = longs;
    }

    Chunk copy() {
      Chunk copy = new Chunk(longs.clone());
      copy.details = details == null ? null : details.clone();
      copy.format = format;
      copy.bytes = bytes;
      return copy;
    }
  }

  /** The number of the oldest receipt. */
  long first() {
    return first;
  }

  /** The number that the next receipt will get. */
  long end() {
    return end;
  }

  long size() {
    return end - first;
  }

  /** An estimate of the memory held. */
  long bytes() {
    return bytes;
  }

  int format() {
    return chunks.stream().mapToInt(chunk -> chunk.format).max().orElse(1);
  }

  void add(Receipt receipt) {
    if (end % CHUNK_RECEIPTS == 0) {
      Chunk fresh = new Chunk(new long[CHUNK_RECEIPTS * RECEIPT_LONGS]);
      chunks.add(fresh);
      bytes += fresh.bytes;
      recentDetails.clear();
    }
    Chunk chunk = chunk(end);
    int at = offset(end);
    chunk.longs[at] = receipt.idHigh();
    chunk.longs[at + 1] = receipt.idLow();
    chunk.longs[at + 2] = receipt.revision();
    chunk.longs[at + 3] = receipt.answer();
    chunk.longs[at + 4] =
        (long) receipt.fingerprint() << 32 | Integer.toUnsignedLong(receipt.time());
    if (receipt.details() != null) {
      addDetails(chunk, receipt.details());
      chunk.format = Math.max(chunk.format, receipt.format());
    }
    end++;
  }

  private void addDetails(Chunk chunk, Entry details) {
    if (chunk.details == null) {
      chunk.details = new Entry[CHUNK_RECEIPTS];
    }
    Entry known = recentDetails.putIfAbsent(details, details);
    chunk.details[(int) (end % CHUNK_RECEIPTS)] = known == null ? details : known;
    if (known == null) {
      long size =
          2L * OBJECT_BYTES
              + 2L * details.term().length()
              + details.payload().size()
              + sizeOf(details.fields().keySet())
              + sizeOf(details.fields().values())
              + sizeOf(details.tags())
              + sizeOf(details.aliases());
      chunk.bytes += size;
      bytes += size;
    }
  }

  private static long sizeOf(Collection<String> texts) {
    return texts.stream().mapToLong(text -> OBJECT_BYTES + 2L * text.length()).sum();
  }

  void removeFirst() {
    if (++first % CHUNK_RECEIPTS == 0) {
      bytes -= chunks.remove(0).bytes;
    }
  }

  long idHigh(long number) {
    return chunk(number).longs[offset(number)];
  }

  int time(long number) {
    return (int) chunk(number).longs[offset(number) + 4];
  }

  Receipt get(long number) {
    Chunk chunk = chunk(number);
    long[] longs = chunk.longs;
    int at = offset(number);
    return new Receipt(
        longs[at],
        longs[at + 1],
        longs[at + 2],
        longs[at + 3],
        (int) (longs[at + 4] >>> 32),
        (int) longs[at + 4],
        chunk.details == null ? null : chunk.details[(int) (number % CHUNK_RECEIPTS)]);
  }

  Receipts copy() {
    Receipts copy = new Receipts();
    copy.chunks.addAll(chunks);
    if (end % CHUNK_RECEIPTS != 0) {
      copy.chunks.set(chunks.size() - 1, chunk(end).copy());
    }
    copy.first = first;
    copy.end = end;
    copy.bytes = bytes;
    return copy;
  }

  private Chunk chunk(long number) {
    return chunks.get((int) (number / CHUNK_RECEIPTS - first / CHUNK_RECEIPTS));
  }

  private static int offset(long number) {
    return (int) (number % CHUNK_RECEIPTS) * RECEIPT_LONGS;
  }
}
