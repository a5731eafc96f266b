package dev.prefixd.server.catalog;

import dev.prefixd.server.catalog.RequestLedger.Row;
import dev.prefixd.server.model.Entry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A queue of {@link Row}s in primitive chunks. Rows are numbered in order of arrival. Only the last
 * chunk ever changes, so a copy shares all the others.
 */
final class RequestRows {
  private static final int CHUNK_ROWS = 2048;
  private static final int ROW_LONGS = 5;
  private static final int OBJECT_BYTES = 64;

  private final List<Chunk> chunks = new ArrayList<>();

  /** The details in the last chunk: an entry that is incremented often is held once a chunk. */
  private final Map<Entry, Entry> recentDetails = new HashMap<>();

  private long first;
  private long end;
  private long bytes;

  private static final class Chunk {
    final long[] words;
    @Nullable Entry @Nullable [] details;
    int format = 1;
    long bytes = (long) CHUNK_ROWS * (ROW_LONGS * Long.BYTES);

    Chunk(long[] words) {
      this.words = words;
    }

    Chunk copy() {
      Chunk copy = new Chunk(words.clone());
      copy.details = details == null ? null : details.clone();
      copy.format = format;
      copy.bytes = bytes;
      return copy;
    }
  }

  /** The number of the oldest row. */
  long first() {
    return first;
  }

  /** The number that the next row will get. */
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

  void add(Row row) {
    if (end % CHUNK_ROWS == 0) {
      Chunk fresh = new Chunk(new long[CHUNK_ROWS * ROW_LONGS]);
      chunks.add(fresh);
      bytes += fresh.bytes;
      recentDetails.clear();
    }
    Chunk chunk = chunk(end);
    int at = offset(end);
    chunk.words[at] = row.idHigh();
    chunk.words[at + 1] = row.idLow();
    chunk.words[at + 2] = row.revision();
    chunk.words[at + 3] = row.answer();
    chunk.words[at + 4] = (long) row.fingerprint() << 32 | Integer.toUnsignedLong(row.time());
    if (row.details() != null) {
      addDetails(chunk, row.details());
      chunk.format = Math.max(chunk.format, row.format());
    }
    end++;
  }

  private void addDetails(Chunk chunk, Entry details) {
    if (chunk.details == null) {
      chunk.details = new Entry[CHUNK_ROWS];
    }
    Entry known = recentDetails.putIfAbsent(details, details);
    chunk.details[(int) (end % CHUNK_ROWS)] = known == null ? details : known;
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
    if (++first % CHUNK_ROWS == 0) {
      bytes -= chunks.remove(0).bytes;
    }
  }

  long idHigh(long number) {
    return chunk(number).words[offset(number)];
  }

  int time(long number) {
    return (int) chunk(number).words[offset(number) + 4];
  }

  Row get(long number) {
    Chunk chunk = chunk(number);
    long[] words = chunk.words;
    int at = offset(number);
    return new Row(
        words[at],
        words[at + 1],
        words[at + 2],
        words[at + 3],
        (int) (words[at + 4] >>> 32),
        (int) words[at + 4],
        chunk.details == null ? null : chunk.details[(int) (number % CHUNK_ROWS)]);
  }

  RequestRows copy() {
    RequestRows copy = new RequestRows();
    copy.chunks.addAll(chunks);
    if (end % CHUNK_ROWS != 0) {
      copy.chunks.set(chunks.size() - 1, chunk(end).copy());
    }
    copy.first = first;
    copy.end = end;
    copy.bytes = bytes;
    return copy;
  }

  private Chunk chunk(long number) {
    return chunks.get((int) (number / CHUNK_ROWS - first / CHUNK_ROWS));
  }

  private static int offset(long number) {
    return (int) (number % CHUNK_ROWS) * ROW_LONGS;
  }
}
