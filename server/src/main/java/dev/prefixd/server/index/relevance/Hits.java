package dev.prefixd.server.index.relevance;

import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import java.util.Arrays;

/** Where in a text of a row each reading finds its words, in the order of their places. */
final class Hits {
  static final int NONE = -1;

  // The fields of a hit.
  private static final int NEXT = 0;
  private static final int START = 1;
  private static final int END = 2;
  private static final int FIRST_ITEM = 3;
  private static final int LAST_ITEM = 4;
  private static final int FIELDS = 5;

  private static final int[][] NO_PHRASES = {};

  private final ReadingTable table;

  /** For each reading, the numbers of its phrases' tokens; none if it finds single words. */
  private final int[][][] phrases;

  /** A bit for each reading that has a hit. */
  private final long[] found;

  private final int[] firsts;
  private final int[] lasts;
  private int[] hits = new int[FIELDS * Byte.SIZE];
  private int size;

  Hits(ReadingTable table, int[][][] phrases) {
    this.table = table;
    this.phrases = phrases;
    found = new long[table.width];
    firsts = new int[phrases.length];
    lasts = new int[phrases.length];
  }

  /**
   * The tokens of a reading's phrases. A word that the segment lacks gets a number that none has.
   */
  static int[][] phrasesOf(Reading reading, StoredSegment segment) {
    return reading.phrases().isEmpty()
        ? NO_PHRASES
        : reading.phrases().stream()
            .map(
                words ->
                    words.stream()
                        .mapToInt(
                            word -> segment.numberOf(Tokens.of(reading.kindOf(Tokens.WORD), word)))
                        .toArray())
            .toArray(int[][]::new);
  }

  void clear() {
    Arrays.fill(found, 0);
    size = 0;
  }

  /** Replaces the hits with those in the row's current text. */
  void read(Row text) {
    clear();
    for (int index = 0, place = 0; index < text.size(); index++) {
      long item = text.item(index);
      place += text.stepOf(item);
      int at = table.find(text.tokenOf(item));
      for (int word = 0; at != ReadingTable.NONE && word < table.width; word++) {
        for (long rest = table.readingsAt(at + word); rest != 0; rest &= rest - 1) {
          int reading = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
          if (phrases[reading].length == 0) {
            add(reading, place, place + text.placesOf(item), index, index);
          }
          for (int[] phrase : phrases[reading]) {
            addIfAt(reading, phrase, text, index, place);
          }
        }
      }
    }
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** A bit for each of 64 readings that has a hit. */
  long readings(int word) {
    return found[word];
  }

  /** The first hit of a reading that has one. */
  int first(int reading) {
    return firsts[reading];
  }

  int next(int hit) {
    return hits[hit + NEXT];
  }

  /** Its first place. */
  int start(int hit) {
    return hits[hit + START];
  }

  /** The place after its last. */
  int end(int hit) {
    return hits[hit + END];
  }

  int firstItem(int hit) {
    return hits[hit + FIRST_ITEM];
  }

  int lastItem(int hit) {
    return hits[hit + LAST_ITEM];
  }

  private void addIfAt(int reading, int[] phrase, Row text, int firstItem, int start) {
    int matched = 0;
    int end = start;
    for (int index = firstItem, place = start; index < text.size(); index++) {
      long item = text.item(index);
      place += index == firstItem ? 0 : text.stepOf(item);
      if (place > end) {
        return;
      }
      if (place == end && text.tokenOf(item) == phrase[matched]) {
        end += text.placesOf(item);
        if (++matched == phrase.length) {
          add(reading, start, end, firstItem, index);
          return;
        }
      }
    }
  }

  private void add(int reading, int start, int end, int firstItem, int lastItem) {
    hits = size < hits.length ? hits : Arrays.copyOf(hits, 2 * size);
    if ((found[reading >>> 6] >>> reading & 1) == 0) {
      found[reading >>> 6] |= 1L << reading;
      firsts[reading] = size;
    } else {
      hits[lasts[reading] + NEXT] = size;
    }
    lasts[reading] = size;
    hits[size + NEXT] = NONE;
    hits[size + START] = start;
    hits[size + END] = end;
    hits[size + FIRST_ITEM] = firstItem;
    hits[size + LAST_ITEM] = lastItem;
    size += FIELDS;
  }
}
