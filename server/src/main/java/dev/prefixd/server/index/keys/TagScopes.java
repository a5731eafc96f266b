package dev.prefixd.server.index.keys;

import com.google.common.collect.ImmutableSet;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;

/**
 * The prefixes under which an entry is filed for its tags. A filtered query is then the same walk
 * as any other, from a lower node.
 *
 * <p>An entry with a few tags is filed under each, and under each pair of them, so two common tags
 * cost no more than one however seldom they meet. Pairs grow with the square of the tags, so an
 * entry with more is filed only under each, in a scope of its own that every query also reads.
 */
public final class TagScopes {
  private static final int MAX_PAIRED_TAGS = 5;

  // A scope is one of these bytes, its tags, and END.
  private static final byte ONE_OF_FEW = 2;
  private static final byte ONE_OF_MANY = 3;
  private static final byte PAIR = 4;
  private static final byte BETWEEN = 0;
  static final byte END = 2;

  /** Where the texts of every entry are filed, whatever its tags. No tag is empty. */
  @SuppressWarnings("MutablePublicArray") // Scopes are never modified.
  public static final byte[] UNTAGGED = {ONE_OF_FEW, END};

  /** Where an entry's texts are filed, in place of its tags, if they are too many to repeat. */
  @SuppressWarnings("MutablePublicArray") // Scopes are never modified.
  public static final byte[] ANY_TAG = {ONE_OF_MANY, END};

  private TagScopes() {}

  /** The scopes of an entry that has these tags. */
  static List<byte[]> of(List<String> entryTags) {
    List<String> tags = ImmutableSet.copyOf(entryTags).asList();
    List<byte[]> scopes = new ArrayList<>();
    boolean few = tags.size() <= MAX_PAIRED_TAGS;
    for (int i = 0; i < tags.size(); i++) {
      scopes.add(single(few ? ONE_OF_FEW : ONE_OF_MANY, tags.get(i)));
      for (int j = 0; few && j < i; j++) {
        scopes.add(pair(tags.get(i), tags.get(j)));
      }
    }
    return scopes;
  }

  /** Whether a filter asks for a tag, and so has {@link #covering} scopes. */
  public static boolean narrows(TagFilter filter) {
    return !filter.all().isEmpty() || !filter.any().isEmpty();
  }

  /** The smallest scopes that together hold every entry which passes a filter that narrows. */
  public static List<byte[]> covering(TagFilter filter, Trie tags) {
    List<String> all = List.copyOf(filter.all());
    Set<String> any = filter.any();
    if (!any.isEmpty() && !Collections.disjoint(any, all)) {
      any = Set.of();
    }
    List<byte[]> scopes = new ArrayList<>();
    if (all.isEmpty() || (all.size() == 1 && any.isEmpty())) {
      boolean someHaveMany = tags.count(new byte[] {ONE_OF_MANY}) > 0;
      for (String tag : all.isEmpty() ? any : all) {
        scopes.add(single(ONE_OF_FEW, tag));
        if (someHaveMany) {
          scopes.add(single(ONE_OF_MANY, tag));
        }
      }
    } else {
      scopes.addAll(smallest(choicesAmongFew(all, any), tags));
      scopes.addAll(smallest(choicesAmongMany(all, any), tags));
    }
    return scopes;
  }

  /** Each choice covers the passing entries that have few tags. */
  private static List<List<byte[]>> choicesAmongFew(List<String> all, Set<String> any) {
    List<List<byte[]>> choices = new ArrayList<>();
    for (int i = 0; i < all.size() && all.size() <= MAX_PAIRED_TAGS; i++) {
      String tag = all.get(i);
      for (int j = 0; j < i; j++) {
        choices.add(List.of(pair(tag, all.get(j))));
      }
      if (!any.isEmpty()) {
        choices.add(any.stream().map(other -> pair(tag, other)).toList());
      }
    }
    return choices;
  }

  /** Each choice covers the passing entries that have many tags. */
  private static List<List<byte[]>> choicesAmongMany(List<String> all, Set<String> any) {
    List<List<byte[]>> choices = new ArrayList<>();
    for (String tag : all) {
      choices.add(List.of(single(ONE_OF_MANY, tag)));
    }
    if (!any.isEmpty()) {
      choices.add(any.stream().map(tag -> single(ONE_OF_MANY, tag)).toList());
    }
    return choices;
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
