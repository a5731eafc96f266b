package dev.prefixd.server.store;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;

/** A file's bytes twice over: as the page cache has them, and as the disk does. */
final class SimulatedFile {
  /** Far smaller than a real sector, so that tears fall inside headers and single writes. */
  private static final int SECTOR = 16;

  private final BitSet dirty = new BitSet();
  private byte[] cache;
  private byte[] disk;

  SimulatedFile(byte[] durable) {
    cache = durable.clone();
    disk = durable.clone();
  }

  byte[] bytes() {
    return cache;
  }

  void write(int position, byte[] bytes, int offset, int length) {
    if (length > 0) {
      cache = Arrays.copyOf(cache, Math.max(cache.length, position + length));
      System.arraycopy(bytes, offset, cache, position, length);
      dirty.set(position / SECTOR, (position + length - 1) / SECTOR + 1);
    }
  }

  void truncate(int size) {
    cache = Arrays.copyOf(cache, Math.min(size, cache.length));
  }

  long unsyncedBytes() {
    return (long) SECTOR * dirty.cardinality();
  }

  void sync() {
    disk = Arrays.copyOf(disk, cache.length);
    dirty.stream().forEach(sector -> flush(sector, disk));
    dirty.clear();
  }

  /** As Linux does: the pages that could not be written are called clean. */
  void failSync() {
    dirty.clear();
  }

  byte[] withUnsyncedDiscarded() {
    return disk;
  }

  /** Any length from the old to the new, any of the dirty sectors, and noise where none arrived. */
  byte[] withUnsyncedTorn(Random random) {
    int shorter = Math.min(disk.length, cache.length);
    int spread = Math.abs(disk.length - cache.length);
    byte[] torn =
        new byte[random.nextBoolean() ? cache.length : shorter + random.nextInt(spread + 1)];
    if (random.nextBoolean()) {
      random.nextBytes(torn);
    }
    System.arraycopy(disk, 0, torn, 0, Math.min(disk.length, torn.length));
    int lostOneIn = 2 + random.nextInt(12);
    dirty.stream()
        .filter(sector -> random.nextInt(lostOneIn) != 0)
        .forEach(sector -> flush(sector, torn));
    return torn;
  }

  private void flush(int sector, byte[] target) {
    int from = sector * SECTOR;
    int to = Math.min(from + SECTOR, Math.min(cache.length, target.length));
    if (from < to) {
      System.arraycopy(cache, from, target, from, to - from);
    }
  }
}
