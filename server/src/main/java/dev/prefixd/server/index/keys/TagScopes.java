package dev.prefixd.server.index.keys;

import com.google.common.collect.ImmutableSet;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The prefixes under which an entry is filed for its tags. A filtered query is then the same walk
 * as any other, from a lower node.
 *
 * <p>An entry is filed under each of its tags, and under each pair of its first few. Two of those
 * then cost no more than one, however seldom they meet. Pairs grow with the square of the tags, so
 * any later tag gets a scope of its own kind, whose entries a query checks one by one.
 */
public final class TagScopes {
  private static final int MAX_PAIRED_TAGS = 5;

  // A scope is one of these bytes, its tags, and END.
  private static final byte PAIRED = 2;
  static final byte UNPAIRED = 3;
  private static final byte PAIR = 4;
  private static final byte BETWEEN = 0;
  static final byte END = 2;

  /** Where the texts of every entry are filed, whatever its tags. No tag is empty. */
  @SuppressWarnings("MutablePublicArray") // Scopes are never modified.
  public static final byte[] UNTAGGED = {PAIRED, END};

  /** Where an entry's texts are filed, in place of its tags, if they are too many to repeat. */
  @SuppressWarnings("MutablePublicArray") // Scopes are never modified.
  public static final byte[] ANY_TAG = {UNPAIRED, END};

  private TagScopes() {}

  /** The scopes of an entry that has these tags. */
  static List<byte[]> of(List<String> entryTags) {
    List<String> tags = ImmutableSet.copyOf(entryTags).asList();
    List<byte[]> scopes = new ArrayList<>();
    for (int i = 0; i < tags.size(); i++) {
      boolean paired = i < MAX_PAIRED_TAGS;
      scopes.add(single(paired ? PAIRED : UNPAIRED, tags.get(i)));
      for (int j = 0; paired && j < i; j++) {
        scopes.add(pair(tags.get(i), tags.get(j)));
      }
    }
    return scopes;
  }

  /** The scope of a tag in a word or relevance index, which pairs none. */
  static byte[] of(String tag) {
    return single(PAIRED, tag);
  }

  /** Whether a filter asks for a tag, and so has {@link #covering} scopes. */
  public static boolean narrows(TagFilter filter) {
    return !filter.all().isEmpty() || !filter.any().isEmpty();
  }

  /** The smallest scopes that together hold every entry which passes a filter that narrows. */
  public static List<byte[]> covering(TagFilter filter, Tries tries) {
    List<String> all = List.copyOf(filter.all());
    Set<String> any = filter.any();
    if (!any.isEmpty() && !Collections.disjoint(any, all)) {
      any = Set.of();
    }
    boolean unpaired = tries.hasUnpaired();
    if (all.isEmpty() || (all.size() == 1 && any.isEmpty())) {
      return ofAny(all.isEmpty() ? any : all, unpaired);
    }
    List<List<byte[]>> choices = new ArrayList<>();
    boolean hasPairs = !tries.options().matching().byWords();
    for (int i = 0; hasPairs && i < Math.min(all.size(), MAX_PAIRED_TAGS); i++) {
      for (int j = 0; j < i; j++) {
        choices.add(ofBoth(all.get(i), List.of(all.get(j)), unpaired));
      }
      if (!any.isEmpty()) {
        choices.add(ofBoth(all.get(i), any, unpaired));
      }
    }
    // A rare tag may have fewer entries than a common one has unpaired.
    if (unpaired || !hasPairs) {
      all.forEach(tag -> choices.add(ofAny(List.of(tag), unpaired)));
      if (!any.isEmpty()) {
        choices.add(ofAny(any, unpaired));
      }
    }
    return smallest(choices, tries.tags());
  }

  /**
   * Scopes that hold every entry with any of some tags.
   *
   * @param unpaired whether any entry of the index has an unpaired tag
   */
  private static List<byte[]> ofAny(Collection<String> any, boolean unpaired) {
    List<byte[]> scopes = new ArrayList<>();
    for (String tag : any) {
      scopes.add(single(PAIRED, tag));
      if (unpaired) {
        scopes.add(single(UNPAIRED, tag));
      }
    }
    return scopes;
  }

  /** Likewise for the entries that have one more tag too. */
  private static List<byte[]> ofBoth(String tag, Collection<String> any, boolean unpaired) {
    List<byte[]> scopes = new ArrayList<>();
    any.forEach(other -> scopes.add(pair(tag, other)));
    if (unpaired) {
      scopes.add(single(UNPAIRED, tag));
      any.forEach(other -> scopes.add(single(UNPAIRED, other)));
    }
    return scopes;
  }

  private static List<byte[]> smallest(List<List<byte[]>> choices, Trie tags) {
    if (choices.size() == 1) {
      return choices.get(0);
    }
    List<byte[]> smallest = List.of();
    long fewest = Long.MAX_VALUE;
    for (List<byte[]> choice : choices) {
      long entries = 0;
      for (byte[] scope : choice) {
        entries += tags.count(scope);
      }
      if (entries == 0) {
        return List.of();
      } else if (entries < fewest) {
        fewest = entries;
        smallest = choice;
      }
    }
    return smallest;
  }

  private static byte[] single(byte kind, String tag) {
    byte[] scope = KeyText.encode(tag, 2);
    System.arraycopy(scope, 0, scope, 1, scope.length - 2);
    scope[0] = kind;
    scope[scope.length - 1] = END;
    return scope;
  }

  private static byte[] pair(String tag, String other) {
    boolean ordered = tag.compareTo(other) < 0;
    byte[] first = single(PAIR, ordered ? tag : other);
    byte[] second = single(BETWEEN, ordered ? other : tag);
    byte[] scope = Arrays.copyOf(first, first.length - 1 + second.length);
    System.arraycopy(second, 0, scope, first.length - 1, second.length);
    return scope;
  }
}
