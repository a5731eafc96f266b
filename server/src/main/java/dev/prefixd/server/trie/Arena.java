package dev.prefixd.server.trie;

import org.jspecify.annotations.Nullable;

/**
 * Heap memory that continues the bytes of a base. An edit appends the blocks that it changes here,
 * and they point back into the base for all else.
 *
 * <p>Nothing is overwritten, so every earlier version of a trie stays readable without a lock. The
 * price is that replaced blocks pile up, until the live ones are moved to a new arena. One thread
 * at a time may append.
 */
public final class Arena extends ByteSink {
  private static final int MIN_CHUNK = 1 << 10;

  /**
   * Small chunks stay in the processor's cache while they fill, but a collection stops every thread
   * while it copies them. So they make up only this much of an arena.
   */
  private static final int MAX_IN_SMALL_CHUNKS = 32 << 20;

  /** With its header, this array fills regions of its own in most heaps, and is never copied. */
  private static final int LARGE_CHUNK = (4 << 20) - 64;

  private Bytes bytes;
  private long size;
  private @Nullable TrieWriter writer;

  public Arena(Bytes base) {
    this(base, 0);
  }

  /** Continues bytes that may end in another arena's, of which it then holds {@code size}. */
  public Arena(Bytes bytes, long size) {
    this.bytes = bytes;
    this.size = size;
    start = bytes.appendPosition();
  }

  /** The base, and all that has been appended so far. */
  public Bytes bytes() {
    return bytes;
  }

  /** The heap that it holds. */
  public long size() {
    return size;
  }

  /** Kept, because a writer's scratch space costs more than a small edit does. */
  public TrieWriter writer() {
    if (writer == null) {
      writer = new TrieWriter(this);
    }
    return writer;
  }

  @Override
  void renew(int room) {
    long small = Math.min(Bytes.CHUNK_BYTES, Math.max(MIN_CHUNK, size / 4));
    byte[] chunk = new byte[Math.max(room, size < MAX_IN_SMALL_CHUNKS ? (int) small : LARGE_CHUNK)];
    long position = bytes.appendPosition();
    bytes = bytes.append(chunk);
    buffer = chunk;
    start = position;
    used = 0;
    size += chunk.length;
  }
}
