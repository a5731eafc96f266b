package dev.prefixd.server.index;

import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.InvalidField;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.util.List;

/** Builds an index afresh under other options, unless it holds entries that those do not allow. */
final class Reindex extends Edit {
  private final IndexOptions from;
  private final IndexOptions to;

  /**
   * Says which entries stand in the way. While the index still holds them the answer stays the
   * same, so a refusal that was found in the background is given without searching again.
   */
  static final class Obstructed extends RuntimeException {
    private final IndexOptions options;
    private final List<EntryKey> obstacles;

    private Obstructed(String message, IndexOptions options, List<EntryKey> obstacles) {
      super(message, null, false, false);
      this.options = options;
      this.obstacles = obstacles;
    }

    boolean holdsFor(Contents index) {
      return index.options().equals(options)
          && obstacles.stream()
              .map(key -> PrimaryKeys.encode(key.term(), key.id(), options.folding()))
              .allMatch(key -> index.tries().entries().find(key) != null);
    }

    RejectedException answer() {
      return new RejectedException(
          RejectedException.Reason.FAILED_PRECONDITION, String.valueOf(getMessage()));
    }
  }

  Reindex(IndexOptions from, IndexOptions to) {
    this.from = from;
    this.to = to;
  }

  @Override
  Editor applyTo(Contents index, EditContext context) throws IOException {
    context.leavingBase().run();
    Trie entries = index.tries().entries();
    if (to.infix() == Infix.SUBSTRINGS || takesUpIds()) {
      for (Scan scan = entries.scan(); scan.next(); context.checkWanted()) {
        check(bare(scan.leaf().key()));
      }
    }
    if (takesUpIds()) {
      Scan idKeys =
          KeyChanges.map(
              entries.scan(), leaf -> new Leaf(Identities.idKey(leaf.key()), 0, Leaf.NO_VALUE));
      try (KeyChanges byId = KeyChanges.sorting(idKeys, context)) {
        checkNoIdRepeats(byId.scan());
      }
    }
    return new Editor(Contents.of(context.writer().reindex(entries, to)));
  }

  @Override
  Leaf carryOver(Leaf write, Tries now) {
    Entry entry = bare(write.key());
    if (!write.isDeletion()) {
      check(entry);
    }
    byte[] key = PrimaryKeys.encode(entry.termUtf8(), entry.id(), to.folding());
    return new Leaf(key, write.weight(), write.value());
  }

  @Override
  void checkCarried(KeyChanges carried, Tries result) {
    for (Scan scan = carried.scan(); takesUpIds() && scan.next(); ) {
      if (scan.weight() != Leaf.DELETED) {
        checkNoIdRepeats(Identities.keysOfId(result, Identities.of(to, scan.leaf().key())));
      }
    }
  }

  private boolean takesUpIds() {
    return to.identity() == Identity.ID && from.identity() != Identity.ID;
  }

  private void check(Entry entry) {
    try {
      EntryRules.checkIn(to, entry);
    } catch (InvalidField e) {
      throw new Obstructed(
          "%s: the index holds \"%s\", whose %s"
              .formatted(
                  e.field().equals("id") ? "identity" : "infix",
                  InvalidField.excerpt(entry.term()),
                  e.getMessage()),
          from,
          List.of(entry.key()));
    }
  }

  private void checkNoIdRepeats(Scan idKeys) {
    for (Entry last = null; idKeys.next(); ) {
      Entry entry = bare(Identities.primaryKeyAt(idKeys));
      if (last != null && last.id().equals(entry.id())) {
        throw new Obstructed(
            "identity: the index holds both \"%s\" and \"%s\" with the id \"%s\""
                .formatted(
                    InvalidField.excerpt(last.term()),
                    InvalidField.excerpt(entry.term()),
                    entry.id()),
            from,
            List.of(last.key(), entry.key()));
      }
      last = entry;
    }
  }

  private static Entry bare(byte[] primaryKey) {
    return PrimaryKeys.decode(primaryKey, primaryKey.length, 0);
  }
}
