package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import java.util.List;

/**
 * The whole of a catalog at one revision: what a snapshot or a backup holds. It is immutable,
 * shares its contents with the live catalog, and costs nothing per entry to take.
 */
public record Checkpoint(long revision, List<IndexImage> indexes, RequestLedger.Image requests) {

  /** The first format of stored data that can hold it. */
  public int format() {
    return indexes.stream().mapToInt(IndexImage::format).reduce(requests.format(), Math::max);
  }

  /**
   * One index: its base, and the changes not yet packed into it, each identity at most once.
   *
   * @param format the first that is sure to hold them all
   */
  public record IndexImage(
      String name, Base base, Iterable<Entry> puts, Iterable<EntryKey> deletions, int format) {}
}
