package dev.prefixd.server.index;

import com.google.common.primitives.Bytes;
import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Makes a base of entries in any order, in bounded memory. The last of an identity wins. */
public final class BaseBuilder implements AutoCloseable {
  /** Fewer entries are packed within a second. */
  private static final int MIN_ENTRIES_FOR_HELPER = 10_000;

  private final BaseWriter writer;
  private final @Nullable Executor helper;
  private final IndexOptions options;
  private final ExternalSorter byKey;

  /**
   * Where the id alone counts, a first sort by it finds the last entry of each. Its values are a
   * primary key and then the entry's own value.
   */
  private final ExternalSorter byId;

  private long added;

  /** Takes more threads, if it may use any. */
  BaseBuilder(BaseWriter writer, IndexOptions options, @Nullable Executor helper) {
    this.helper = helper;
    this.writer = writer;
    this.options = options;
    this.byKey = writer.newSorter();
    this.byId = writer.newSorter();
  }

  /**
   * Adds an entry.
   *
   * @throws RejectedException if it does not fit the index's options
   */
  public void add(Entry entry) throws IOException {
    options.checkEntry(entry, added++);
    if (options.identity() != Identity.ID) {
      addDistinct(entry);
      return;
    }
    Leaf leaf = EntryLeaves.encode(entry, options.folding());
    byte[] id = SecondaryKeys.concat(Identities.of(options, leaf.key()), new byte[] {Trie.END});
    byId.add(new Leaf(id, leaf.weight(), SecondaryKeys.concat(leaf.key(), leaf.value())));
  }

  /** Adds an entry that fits the options, and whose id is known not to repeat where that counts. */
  void addDistinct(Entry entry) throws IOException {
    byKey.add(EntryLeaves.encode(entry, options.folding()));
  }

  /** Packs what was added. The caller owns the base until it hands it on or releases it. */
  public Base finish() throws IOException {
    for (Scan last = byId.sorted(); last.next(); writer.stopCheck().check()) {
      byte[] both = last.value();
      int keyEnd = Bytes.indexOf(both, Trie.END) + 1;
      byKey.add(
          new Leaf(
              Arrays.copyOf(both, keyEnd),
              last.weight(),
              Arrays.copyOfRange(both, keyEnd, both.length)));
    }
    byId.close();
    return helper != null && added >= MIN_ENTRIES_FOR_HELPER
        ? writer.writeNew(options, byKey::sorted, helper)
        : writer.write(Contents.of(Base.empty(options)), byKey::sorted);
  }

  @Override
  public void close() {
    byId.close();
    byKey.close();
  }
}
