package dev.prefixd.server.index.segment;

import dev.prefixd.server.trie.Varints;
import java.nio.ByteBuffer;

/**
 * Reads what a segment knows of one entry without its value: its rank, its location, and the tokens
 * of each of its texts in order. It can be moved from entry to entry. Not thread-safe.
 *
 * <p>A row is the rank of the weight, a varint of twice the penalty plus 1 if a location follows,
 * the texts, and a 0. A text is four varints and its tokens: source, words, places and the number
 * of tokens. A token is its number in the dictionary, and a byte that says where it stands.
 */
public final class Row {
  /** The source of the one text that holds the words of all the searched fields. It comes first. */
  public static final int FIELDS = 1;

  /** The source of the term. Those of the aliases follow on. */
  public static final int TERM = 2;

  /**
   * A token's byte has its distance from the last one's place above its number of places less 1.
   */
  static final int PLACES_BITS = 6;

  private final StoredSegment segment;
  private final int tokenBits;
  private final int itemBytes;

  private ByteBuffer in;
  private int at;
  private int penalty;
  private int locationAt;

  // The current text.
  private int source;
  private int words;
  private int places;
  private int size;
  private int itemsAt;

  Row(StoredSegment segment) {
    this.segment = segment;
    int width = Table.widthFor(segment.dictionary().count());
    tokenBits = width * Byte.SIZE;
    itemBytes = width + 1;
    in = segment.bytes().buffer(0);
  }

  /** Moves before the first text of an entry, and returns the rank that it was filed with. */
  public double moveTo(int number) {
    long position = segment.rowPosition(number);
    in = segment.bytes().buffer(position);
    at = segment.bytes().offset(position);
    double ofWeight = EntryRecords.readNumber(in, at);
    at = EntryRecords.skipNumber(in, at);
    int header = varint();
    penalty = header >>> 1;
    locationAt = (header & 1) == 0 ? -1 : at;
    at += (header & 1) * 2 * Double.BYTES;
    return ofWeight - penalty;
  }

  /** See {@link Analyzer#penaltyOf}. */
  public int penalty() {
    return penalty;
  }

  public boolean hasLocation() {
    return locationAt >= 0;
  }

  public double latitude() {
    return in.getDouble(locationAt);
  }

  public double longitude() {
    return in.getDouble(locationAt + Double.BYTES);
  }

  /** Moves to the next text. Not to be called again after false. */
  public boolean nextText() {
    source = varint();
    if (source == 0) {
      return false;
    }
    words = varint();
    places = varint();
    size = varint();
    itemsAt = at;
    at += size * itemBytes;
    return true;
  }

  public int source() {
    return source;
  }

  public int words() {
    return words;
  }

  public int places() {
    return places;
  }

  /** How many tokens the text has. */
  public int size() {
    return size;
  }

  /** One of the text's tokens, for the three methods below to take apart. */
  public long item(int index) {
    return in.getLong(itemsAt + index * itemBytes);
  }

  public int tokenOf(long item) {
    return (int) (item & ((1L << tokenBits) - 1));
  }

  /** How far its first place lies after that of the token before it, or after 0. */
  public int stepOf(long item) {
    return ((int) (item >>> tokenBits) & 0xFF) >>> PLACES_BITS;
  }

  public int placesOf(long item) {
    return ((int) (item >>> tokenBits) & ((1 << PLACES_BITS) - 1)) + 1;
  }

  private int varint() {
    int first = in.get(at);
    if (first >= 0) {
      at++;
      return first;
    }
    int value = (int) Varints.read(in, at);
    at = Varints.skip(in, at);
    return value;
  }
}
