package dev.prefixd.server.index.keys;

import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.InOrderWalk;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.PrefixMatcher;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.Trie;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Finds entries by what an index knows them by. An <em>identity</em> is some bytes that are equal
 * just for the same entry.
 *
 * <p>By default it is the primary key. Where the id alone counts, it is a scope in the trie of
 * tags, below which lies one weightless key: the entry's primary key without its id. The term is in
 * the key and not in a value, so that a rename deletes one key and puts another, in either order.
 */
public final class Identities {
  /** No {@linkplain TagScopes tag scope} starts with this. */
  private static final byte ID = 5;

  private Identities() {}

  public static byte[] of(IndexOptions options, EntryKey key) {
    return options.identity() == Identity.ID
        ? scopeOf(key.id())
        : PrimaryKeys.encode(key.term(), key.id(), options.folding());
  }

  public static byte[] of(IndexOptions options, byte[] primaryKey) {
    if (options.identity() != Identity.ID) {
      return primaryKey;
    }
    return scope(primaryKey, PrimaryKeys.termLength(primaryKey), primaryKey.length - 1);
  }

  /** The entry that has an identity, if any has. */
  public static @Nullable Leaf find(Tries tries, byte[] identity) {
    byte[] primaryKey = isById(tries) ? primaryKeyOfId(tries, identity) : identity;
    return primaryKey == null ? null : tries.entries().find(primaryKey);
  }

  /** The same, for those who need only its primary key. */
  public static byte @Nullable [] primaryKey(Tries tries, byte[] identity) {
    if (isById(tries)) {
      return primaryKeyOfId(tries, identity);
    }
    return tries.entries().find(identity) == null ? null : identity;
  }

  /** The keys that lead from an id. Only an index that is being made to go by id can have two. */
  public static Scan keysOfId(Tries tries, byte[] identity) {
    Selection below = new Selection(tries.tags(), identity, new PrefixMatcher("", Extent.PREFIX));
    return new InOrderWalk(below, false, null, new StepCounter(StopCheck.NONE));
  }

  /** The key that leads from an entry's id, which is not empty, to the entry. */
  public static byte[] idKey(byte[] primaryKey) {
    int termLength = PrimaryKeys.termLength(primaryKey);
    byte[] scope = scope(primaryKey, termLength, primaryKey.length - 1);
    byte[] key = Arrays.copyOf(scope, scope.length + termLength + 1);
    System.arraycopy(primaryKey, 0, key, scope.length, termLength);
    key[key.length - 1] = Trie.END;
    return key;
  }

  /** The reverse of {@link #idKey}, for the key that a scan is on. */
  public static byte[] primaryKeyAt(Scan idKeys) {
    byte[] idKey = idKeys.key();
    int idEnd = KeyText.end(idKey, 1);
    int termLength = idKeys.keyLength() - idEnd - 2;
    byte[] key = new byte[termLength + idEnd];
    System.arraycopy(idKey, idEnd + 1, key, 0, termLength);
    System.arraycopy(idKey, 1, key, termLength, idEnd - 1);
    key[key.length - 1] = Trie.END;
    return key;
  }

  private static boolean isById(Tries tries) {
    return tries.options().identity() == Identity.ID;
  }

  private static byte @Nullable [] primaryKeyOfId(Tries tries, byte[] identity) {
    Scan keys = keysOfId(tries, identity);
    return keys.next() ? primaryKeyAt(keys) : null;
  }

  private static byte[] scopeOf(String id) {
    byte[] text = KeyText.encode(id, 0);
    return scope(text, 0, text.length);
  }

  private static byte[] scope(byte[] text, int from, int to) {
    byte[] scope = new byte[to - from + 2];
    scope[0] = ID;
    System.arraycopy(text, from, scope, 1, to - from);
    scope[scope.length - 1] = TagScopes.END;
    return scope;
  }
}
