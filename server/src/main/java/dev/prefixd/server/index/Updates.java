package dev.prefixd.server.index;

import com.google.common.collect.Lists;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Identities;
import dev.prefixd.server.index.keys.PrimaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.InvalidField;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.edit.LeafScan;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Changes parts of entries, in order. It is made for an index as it is, and must be its next write.
 *
 * <p>A short request can name a thousand large entries. So this holds only which updates each entry
 * gets and where it ends up, and makes the entries one at a time as they are written. That is also
 * when one that would pass a limit is refused.
 */
public final class Updates extends EntryEdit {
  private final List<EntryUpdate> updates;
  private final IndexOptions options;

  /** By identity, after the updates so far. Null for one that an entry has given up. */
  private final Map<ByteBuffer, @Nullable Route> routes = new HashMap<>();

  /** By primary key, what ends up there. Null for a key that is left empty. */
  private final Map<byte[], @Nullable Route> targets = new TreeMap<>(Arrays::compareUnsigned);

  private long updated;

  /** The primary key that an entry starts from, the one it has come to, and the updates between. */
  private static final class Route {
    final byte[] from;
    final List<Integer> positions = new ArrayList<>(1);
    byte[] to;

    Route(byte[] from) {
      this.from = from;
      this.to = from;
    }
  }

  /** Throws {@link RejectedException} for a key without an identity, and for one that is taken. */
  public Updates(List<EntryUpdate> updates, View index) {
    this.updates = updates;
    this.options = index.options();
    options.checkKeys(Lists.transform(updates, EntryUpdate::key), "updates[%d].key.");
    for (int position = 0; position < updates.size(); position++) {
      plan(position, index.contents().tries());
    }
  }

  /** How many of the updates name an entry. */
  public long updated() {
    return updated;
  }

  private void plan(int position, Tries tries) {
    EntryUpdate update = updates.get(position);
    byte[] identity = Identities.of(options, update.key());
    Route route = routeOf(identity, tries);
    if (route == null) {
      return;
    }
    updated++;
    route.positions.add(position);
    if (update.term() != null) {
      byte[] renamed = PrimaryKeys.encode(update.term(), update.key().id(), options.folding());
      byte[] newIdentity = Identities.of(options, renamed);
      if (!Arrays.equals(identity, newIdentity)) {
        if (routeOf(newIdentity, tries) != null) {
          throw new RejectedException(
              RejectedException.Reason.ALREADY_EXISTS,
              "updates[%d].term: the index already has \"%s\" with the id \"%s\""
                  .formatted(position, InvalidField.excerpt(update.term()), update.key().id()));
        }
        routes.put(ByteBuffer.wrap(identity), null);
        routes.put(ByteBuffer.wrap(newIdentity), route);
      }
      targets.put(route.to, null);
      route.to = renamed;
    }
    targets.put(route.to, route);
  }

  private @Nullable Route routeOf(byte[] identity, Tries tries) {
    ByteBuffer wrapped = ByteBuffer.wrap(identity);
    if (!routes.containsKey(wrapped)) {
      byte[] key = Identities.primaryKey(tries, identity);
      routes.put(wrapped, key == null ? null : new Route(key));
    }
    return routes.get(wrapped);
  }

  @Override
  boolean isListed() {
    return true;
  }

  @Override
  long count(Contents from) {
    return targets.size();
  }

  @Override
  KeyChanges changes(Contents from, EditContext context) {
    return () -> {
      Iterator<Map.Entry<byte[], @Nullable Route>> left = targets.entrySet().iterator();
      return new LeafScan(() -> left.hasNext() ? leafAt(left.next(), from.tries()) : null);
    };
  }

  private Leaf leafAt(Map.Entry<byte[], @Nullable Route> target, Tries tries) {
    Route route = target.getValue();
    if (route == null) {
      return Leaf.deletion(target.getKey());
    }
    Entry entry = EntryLeaves.decode(tries.entry(route.from));
    for (int position : route.positions) {
      entry = updates.get(position).applyTo(entry);
      try {
        EntryRules.check(entry);
        EntryRules.checkIn(options, entry);
      } catch (InvalidField e) {
        throw e.in("updates[%d] would leave an entry whose ".formatted(position));
      }
    }
    return EntryLeaves.encode(entry, options.folding());
  }
}
