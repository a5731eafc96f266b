package dev.prefixd.server.index;

import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import java.io.IOException;

/** Makes a base of entries in any order, in bounded memory. The last of an identity wins. */
public final class BaseBuilder implements AutoCloseable {
  private final BaseWriter writer;
  private final IndexOptions options;
  private final ExternalSorter sorter;
  private long added;

  BaseBuilder(BaseWriter writer, IndexOptions options) {
    this.writer = writer;
    this.options = options;
    this.sorter = writer.newSorter();
  }

  /**
   * Adds an entry.
   *
   * @throws RejectedException if it does not fit the index's options
   */
  public void add(Entry entry) throws IOException {
    options.checkEntry(entry, added++);
    sorter.add(EntryLeaves.encode(entry, options.folding()));
  }

  /** Packs what was added. The caller owns the base until it hands it on or releases it. */
  public Base finish() throws IOException {
    return writer.write(Tries.empty(options), sorter::sorted);
  }

  @Override
  public void close() {
    sorter.close();
  }
}
