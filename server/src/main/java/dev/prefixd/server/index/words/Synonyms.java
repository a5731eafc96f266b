package dev.prefixd.server.index.words;

import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The words that stand for each other in one index, by their keys. Immutable. */
final class Synonyms {
  private final Map<String, List<List<String>>> groupsOf = new HashMap<>();

  Synonyms(List<List<String>> groups) {
    for (List<String> group : groups) {
      List<String> keys = group.stream().map(Folding.WORDS::key).distinct().toList();
      keys.forEach(key -> groupsOf.computeIfAbsent(key, none -> new ArrayList<>()).add(keys));
    }
  }

  /** The other words of every group that has this one. */
  Set<String> of(String word) {
    List<List<String>> groups = groupsOf.get(word);
    if (groups == null) {
      return Set.of();
    }
    Set<String> others = new HashSet<>();
    groups.forEach(others::addAll);
    others.remove(word);
    return others;
  }
}
