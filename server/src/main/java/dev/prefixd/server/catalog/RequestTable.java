package dev.prefixd.server.catalog;

import dev.prefixd.server.catalog.RequestLedger.Receipt;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Finds the receipts of a {@link Receipts} by their ids. It is many small hash tables and not one,
 * because every write waits while a table is rebuilt.
 */
final class RequestTable {
  private static final int SHARD_BITS = 8;
  private static final int SHARDS = 1 << SHARD_BITS;
  private static final int MIN_SLOTS = 8;

  private final Receipts receipts;
  private final Shard[] shards = new Shard[SHARDS];

  /** Keeps clients from choosing ids that crowd one slot. */
  private final long salt = ThreadLocalRandom.current().nextLong() | 1;

  private long totalSlots = (long) SHARDS * MIN_SLOTS;
  private int nextToTrim;

  RequestTable(Receipts receipts) {
    this.receipts = receipts;
    Arrays.setAll(shards, i -> new Shard());
    for (long number = receipts.first(); number < receipts.end(); number++) {
      add(number);
    }
  }

  long bytes() {
    return totalSlots * Integer.BYTES;
  }

  @Nullable Receipt find(long idHigh, long idLow) {
    return shardOf(idHigh).find(idHigh, idLow);
  }

  /** Takes in the newest receipt. */
  void add(long number) {
    Shard shard = shardOf(receipts.idHigh(number));
    shard.insert(number);
    if (shard.used > 3L * shard.slots.length / 4) {
      shard.rebuild();
    }
  }

  /**
   * Gives back the slots of expired receipts: one shard's in turn, or all if no receipt is left.
   */
  void trim() {
    long expected = receipts.size() / SHARDS;
    int turns = receipts.size() == 0 && totalSlots > (long) SHARDS * MIN_SLOTS ? SHARDS : 1;
    for (int turn = 0; turn < turns; turn++) {
      Shard shard = shards[nextToTrim++ & (SHARDS - 1)];
      // A shard's base must also stay near enough for a slot to hold the difference.
      if (shard.slots.length > MIN_SLOTS + 8 * expected
          || receipts.first() - shard.base > Integer.MAX_VALUE / 2) {
        shard.rebuild();
      }
    }
  }

  private Shard shardOf(long idHigh) {
    return shards[(int) ((idHigh * salt) >>> (Long.SIZE - SHARD_BITS))];
  }

  /** Open addressing. The slots of expired receipts stay until it is rebuilt. */
  private final class Shard {
    /** Each holds a receipt's number less {@link #base}, or 0. */
    int[] slots = new int[MIN_SLOTS];

    long base = receipts.first() - 1;
    int used;

    @Nullable Receipt find(long idHigh, long idLow) {
      for (int slot = home(idHigh); slots[slot] != 0; slot = next(slot)) {
        long number = base + slots[slot];
        if (number >= receipts.first() && receipts.idHigh(number) == idHigh) {
          Receipt receipt = receipts.get(number);
          if (receipt.idLow() == idLow) {
            return receipt;
          }
        }
      }
      return null;
    }

    void insert(long number) {
      int slot = home(receipts.idHigh(number));
      while (slots[slot] != 0) {
        slot = next(slot);
      }
      slots[slot] = (int) (number - base);
      used++;
    }

    void rebuild() {
      long[] live =
          Arrays.stream(slots)
              .filter(held -> held != 0 && base + held >= receipts.first())
              .mapToLong(held -> base + held)
              .toArray();
      totalSlots -= slots.length;
      slots = new int[Math.max(MIN_SLOTS, 2 * live.length)];
      totalSlots += slots.length;
      base = receipts.first() - 1;
      used = 0;
      for (long number : live) {
        insert(number);
      }
    }

    /** Chosen by the bits below those that chose the shard. */
    private int home(long idHigh) {
      return (int)
          ((((idHigh * salt) << SHARD_BITS >>> Integer.SIZE) * slots.length) >>> Integer.SIZE);
    }

    private int next(int slot) {
      return slot + 1 == slots.length ? 0 : slot + 1;
    }
  }
}
