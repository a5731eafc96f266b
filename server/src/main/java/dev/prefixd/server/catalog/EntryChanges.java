package dev.prefixd.server.catalog;

import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.EntryCodec;
import dev.prefixd.server.index.Index;
import dev.prefixd.server.index.KeyMatch;
import dev.prefixd.server.index.Layers;
import dev.prefixd.server.index.PrimaryKeys;
import dev.prefixd.server.index.Searcher;
import dev.prefixd.server.index.Workshop;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.Watch;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.LeafScan;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns each kind of change to an index's entries into puts and deletions. It rejects a change
 * before writing any of it, and on the index's contents alone, so that replicas decide alike.
 */
record EntryChanges(Index index, long revision) {

  Outcome put(List<Entry> entries) throws IOException {
    IndexOptions options = index.layers().options();
    List<Leaf> leaves = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      options.checkTerm(entry, leaves.size());
      leaves.add(EntryCodec.encode(entry, options.folding()));
    }
    long created = index.write(leaves, revision);
    return new Outcome(revision, created, entries.size() - created, null);
  }

  Outcome delete(List<EntryKey> keys) throws IOException {
    Folding folding = index.layers().options().folding();
    List<Leaf> deletions = new ArrayList<>(keys.size());
    for (EntryKey key : keys) {
      deletions.add(EntryCodec.deletion(key, folding));
    }
    return counted(-index.write(deletions, revision));
  }

  Outcome deletePrefix(String prefix, boolean all) throws IOException {
    Layers layers = index.layers();
    KeyMatch match = KeyMatch.of(Match.prefix(prefix), layers.options().folding());
    if (match.matcher(0).matchesEverything()) {
      if (!all) {
        throw new RejectedException(
            Reason.INVALID_ARGUMENT, "prefix matches every entry; set all if that is meant");
      }
      index.replace(Base.empty(layers.options()), revision);
      return counted(layers.entries());
    }
    Searcher searcher = new Searcher(layers, new Meter(Watch.NONE));
    long count = searcher.count(match);
    return counted(-index.write(() -> deletionsOf(searcher.scan(match, false)), count, revision));
  }

  Outcome increment(EntryKey key, double delta) throws IOException {
    Layers layers = index.layers();
    layers.options().checkTerm(Entry.of(key.term(), 0), -1);
    byte[] primaryKey = PrimaryKeys.encode(key.term(), key.id(), layers.options().folding());
    Leaf old = layers.find(primaryKey);
    double oldWeight = old == null ? 0 : old.weight();
    if (!Double.isFinite(oldWeight + delta)) {
      throw new RejectedException(
          Reason.INVALID_ARGUMENT,
          "delta " + delta + " would take the weight " + oldWeight + " past the largest number");
    }
    Leaf next = new Leaf(primaryKey, oldWeight + delta, old == null ? Leaf.NO_VALUE : old.value());
    index.write(List.of(next), revision);
    return new Outcome(revision, 0, 0, EntryCodec.decode(next));
  }

  /** Takes over {@code loaded}, unless it throws. */
  Outcome load(Base loaded, boolean replace, Workshop workshop) throws IOException {
    Layers layers = index.layers();
    if (!loaded.options().equals(layers.options())) {
      throw new RejectedException(
          Reason.ABORTED,
          "index \"" + index.name() + "\" was recreated with other options during the load");
    }
    Base base = workshop.upToDate(loaded);
    if (replace || layers.entries() == 0) {
      index.replace(base, revision);
    } else {
      index.write(base.primary()::scan, base.entries(), revision);
      base.release();
    }
    return counted(base.entries());
  }

  private Outcome counted(long count) {
    return new Outcome(revision, count, 0, null);
  }

  private static Scan deletionsOf(Scan scan) {
    return new LeafScan(() -> scan.next() ? Leaf.deletion(scan.leaf().key()) : null);
  }
}
