package dev.prefixd.server.trie.edit;

import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Collects leaves, with no object for each, and sorts them. The last of a key wins. */
public final class SortBuffer {
  // A record is its key's length, its value's length, its weight, its key and its value.
  private static final int VALUE_LENGTH_AT = Integer.BYTES;
  private static final int WEIGHT_AT = 2 * Integer.BYTES;
  private static final int KEY_AT = WEIGHT_AT + Double.BYTES;

  // Sorting moves plain longs, each a few key bytes above a record's number, and so seldom has to
  // fetch a record. The number also makes the sort stable.
  private static final int NUMBER_BITS = 24;
  private static final int CHUNK_BYTES = (Long.SIZE - NUMBER_BITS) / Byte.SIZE;
  private static final int NUMBER_MASK = (1 << NUMBER_BITS) - 1;
  private static final int SORT_BYTES_PER_RECORD = Integer.BYTES + Long.BYTES;

  // Records fill pages, because one array that doubles would touch three times the memory, and
  // fresh memory costs more than the sort. A record's address is its page above its offset.
  private static final int OFFSET_BITS = 23;
  private static final int OFFSET_MASK = (1 << OFFSET_BITS) - 1;
  private static final int MAX_PAGES = 1 << (Integer.SIZE - OFFSET_BITS);
  private static final int MIN_PAGE_BYTES = 1 << 10;

  /** Leaves room for an array's header, so that a page takes whole regions of the heap. */
  private static final int MAX_PAGE_BYTES = (1 << OFFSET_BITS) - 64;

  private final int capacity;
  private final ByteBuffer[] pages = new ByteBuffer[MAX_PAGES];
  private int lastPage;
  private long recordBytes;
  private int[] addresses = new int[1 << 6];
  private int size;

  /** A buffer that is full at about {@code capacity} bytes. */
  public SortBuffer(int capacity) {
    this.capacity = capacity;
    pages[0] = ByteBuffer.allocate(MIN_PAGE_BYTES);
  }

  public boolean isFull() {
    return size > NUMBER_MASK
        || lastPage == MAX_PAGES - 1
        || recordBytes + (long) size * SORT_BYTES_PER_RECORD >= capacity;
  }

  /** Adds a leaf to a buffer that is not full. */
  public void add(byte[] key, double weight, byte[] value) {
    int length = KEY_AT + key.length + value.length;
    // The spare bytes let a sort load a whole long from anywhere in a key.
    ByteBuffer page = pageWithRoom(length + Long.BYTES);
    if (size == addresses.length) {
      addresses = Arrays.copyOf(addresses, size * 2);
    }
    addresses[size++] = lastPage << OFFSET_BITS | page.position();
    page.putInt(key.length).putInt(value.length).putDouble(weight).put(key).put(value);
    recordBytes += length;
  }

  private ByteBuffer pageWithRoom(int needed) {
    if (pages[lastPage].remaining() < needed) {
      ByteBuffer used = pages[++lastPage];
      int usual = (int) Math.min(Math.min(recordBytes, capacity / 8), MAX_PAGE_BYTES);
      pages[lastPage] =
          used != null && used.capacity() >= needed
              ? used.clear()
              : ByteBuffer.allocate(Math.max(needed, Math.max(usual, MIN_PAGE_BYTES)));
    }
    return pages[lastPage];
  }

  public void clear() {
    pages[0].clear();
    lastPage = 0;
    recordBytes = 0;
    size = 0;
  }

  /** Sorts the leaves. The scan is good until the buffer next changes. */
  public Scan sort() {
    long[] order = new long[size];
    Arrays.setAll(order, number -> number);
    int[] ranges = {0, size, 0};
    for (int pending = ranges.length; pending > 0; ) {
      int depth = ranges[--pending];
      int to = ranges[--pending];
      int from = ranges[--pending];
      for (int i = from; i < to; i++) {
        int number = (int) order[i] & NUMBER_MASK;
        order[i] = (chunk(number, depth) << NUMBER_BITS | number) ^ Long.MIN_VALUE;
      }
      Arrays.sort(order, from, to);
      for (int first = from, next = from; first < to; first = next) {
        while (next < to && (order[next] ^ order[first]) >>> NUMBER_BITS == 0) {
          next++;
        }
        if (next - first == 1) {
          continue;
        }
        if (keyLength((int) order[first] & NUMBER_MASK) <= depth + CHUNK_BYTES) {
          Arrays.fill(order, first, next - 1, Sorted.SUPERSEDED);
        } else {
          if (pending == ranges.length) {
            ranges = Arrays.copyOf(ranges, pending * 2);
          }
          ranges[pending++] = first;
          ranges[pending++] = next;
          ranges[pending++] = depth + CHUNK_BYTES;
        }
      }
    }
    return new Sorted(order);
  }

  /** The next bytes of a key from {@code depth}, as a number; zeros stand in past its end. */
  private long chunk(int number, int depth) {
    int present = Math.min(keyLength(number) - depth, CHUNK_BYTES);
    long bytes = page(number).getLong(offset(number) + KEY_AT + depth);
    return bytes >>> (Long.SIZE - present * Byte.SIZE) << ((CHUNK_BYTES - present) * Byte.SIZE);
  }

  private int keyLength(int number) {
    return page(number).getInt(offset(number));
  }

  private ByteBuffer page(int number) {
    return pages[addresses[number] >>> OFFSET_BITS];
  }

  private int offset(int number) {
    return addresses[number] & OFFSET_MASK;
  }

  private final class Sorted implements Scan {
    /** No record sorts as this, since its key would hold END five times over. */
    static final long SUPERSEDED = 0x8101_0101_0100_0000L;

    private static final int READ_AHEAD = 64;

    private final long[] order;
    private int taken;

    /** Of the records from {@link #ahead} on. Read together, so that their cache misses overlap. */
    private final int[] keyLengths = new int[READ_AHEAD];

    private int ahead = -READ_AHEAD;
    private ByteBuffer records = pages[0];
    private int start;
    private byte[] key = new byte[64];
    private int keyLength;

    Sorted(long[] order) {
      this.order = order;
    }

    @Override
    public boolean next() {
      while (taken < order.length && order[taken] == SUPERSEDED) {
        taken++;
      }
      if (taken == order.length) {
        return false;
      }
      if (taken >= ahead + READ_AHEAD) {
        ahead = taken;
        for (int i = 0; i < Math.min(READ_AHEAD, order.length - ahead); i++) {
          keyLengths[i] = SortBuffer.this.keyLength((int) order[ahead + i] & NUMBER_MASK);
        }
      }
      keyLength = keyLengths[taken - ahead];
      int number = (int) order[taken++] & NUMBER_MASK;
      records = page(number);
      start = offset(number);
      if (key.length < keyLength) {
        key = new byte[keyLength * 2];
      }
      records.get(start + KEY_AT, key, 0, keyLength);
      return true;
    }

    @Override
    public byte[] key() {
      return key;
    }

    @Override
    public int keyLength() {
      return keyLength;
    }

    @Override
    public double weight() {
      return records.getDouble(start + WEIGHT_AT);
    }

    @Override
    public byte[] value() {
      int length = records.getInt(start + VALUE_LENGTH_AT);
      if (length == 0) {
        return Leaf.NO_VALUE;
      }
      byte[] value = new byte[length];
      records.get(start + KEY_AT + keyLength, value);
      return value;
    }
  }
}
