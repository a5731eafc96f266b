package dev.prefixd.server.index.relevance;

import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.RelevanceText;
import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.TrieEditor;
import java.io.IOException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** The synonyms of a relevance index, each as its words with a space between them. Immutable. */
final class SynonymPhrases {
  private final NavigableMap<String, List<List<String>>> groupsOf = new TreeMap<>();
  private final Trie singleWords;
  private int longest;

  SynonymPhrases(List<List<String>> groups) {
    for (List<String> group : groups) {
      List<String> phrases =
          group.stream()
              .map(this::phraseOf)
              .filter(phrase -> !phrase.isEmpty())
              .distinct()
              .toList();
      phrases.forEach(
          phrase -> groupsOf.computeIfAbsent(phrase, none -> new ArrayList<>()).add(phrases));
    }
    singleWords = trieOf(groupsOf.keySet());
  }

  /** How many words the longest has; 0 if there is none. */
  int longest() {
    return longest;
  }

  /** The synonyms that are one word, each with the weight 1. */
  Trie singleWords() {
    return singleWords;
  }

  /** Those that start with a text and go on, but with no more words than it has. */
  List<String> completionsOf(String start) {
    return groupsOf.subMap(start, false, start + Character.MAX_VALUE, true).keySet().stream()
        .filter(phrase -> phrase.indexOf(' ', start.length()) < 0)
        .toList();
  }

  /** What any of some phrases stands for: the other members of each group that has it. */
  Set<String> standingFor(List<String> phrases, StepCounter steps) {
    // A group is listed once, however many of its members are among the phrases.
    var onlyMember = new IdentityHashMap<List<String>, String>(0);
    for (String phrase : phrases) {
      for (List<String> group : groupsOf.getOrDefault(phrase, List.of())) {
        onlyMember.merge(group, phrase, (one, another) -> "");
      }
    }
    Set<String> others = new TreeSet<>();
    onlyMember.forEach(
        (group, member) -> {
          steps.spend(group.size());
          group.stream().filter(phrase -> !phrase.equals(member)).forEach(others::add);
        });
    return others;
  }

  private String phraseOf(String synonym) {
    List<RelevanceText.Word> words = new RelevanceText(synonym).words();
    longest = Math.max(longest, words.size());
    return words.stream().map(RelevanceText.Word::text).collect(Collectors.joining(" "));
  }

  private static Trie trieOf(Set<String> phrases) {
    List<Leaf> words = new ArrayList<>();
    for (String phrase : phrases) {
      if (phrase.indexOf(' ') < 0) {
        byte[] key = KeyText.encode(phrase, 1);
        key[key.length - 1] = Trie.END;
        words.add(new Leaf(key, 1, Leaf.NO_VALUE));
      }
    }
    try {
      return TrieEditor.edit(
          new Trie(Bytes.EMPTY, Trie.Root.EMPTY, null),
          LeafScan.sorted(words),
          new Arena(Bytes.EMPTY));
    } catch (IOException e) {
      throw new AssertionError("an arena is on the heap", e);
    }
  }
}
