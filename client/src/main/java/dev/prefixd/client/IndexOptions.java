package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.v1.SynonymGroup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** How an index matches. Immutable: each {@code with} method returns a copy. */
public final class IndexOptions {
  private final Matching matching;
  private final Infix infix;
  private final List<List<String>> synonyms;

  private IndexOptions(Matching matching, Infix infix, List<List<String>> synonyms) {
    this.matching = requireNonNull(matching, "matching");
    this.infix = requireNonNull(infix, "infix");
    this.synonyms = synonyms;
  }

  /** Returns {@link Matching#FOLDED}, {@link Infix#NONE} and no synonyms. */
  public static IndexOptions defaults() {
    return new IndexOptions(Matching.FOLDED, Infix.NONE, List.of());
  }

  /** Sets how terms are compared. */
  public IndexOptions withMatching(Matching matching) {
    return new IndexOptions(matching, infix, synonyms);
  }

  /** Sets where a suggestion may begin to match, in an exact or a folded index. */
  public IndexOptions withInfix(Infix infix) {
    return new IndexOptions(matching, infix, synonyms);
  }

  /**
   * Sets the groups of words that stand for each other in a {@link Matching#WORDS} index, such as
   * {@code List.of(List.of("st", "saint"))}. Each group has at least two single words, and all
   * together have at most 10,000.
   */
  public IndexOptions withSynonyms(Collection<? extends Collection<String>> groups) {
    List<List<String>> checked = new ArrayList<>();
    for (Collection<String> group : groups) {
      checked.add(List.copyOf(Arguments.texts("synonyms[" + checked.size() + "]", group)));
    }
    return new IndexOptions(matching, infix, List.copyOf(checked));
  }

  /** Returns how terms are compared. */
  public Matching matching() {
    return matching;
  }

  /** Returns where a suggestion may begin to match. */
  public Infix infix() {
    return infix;
  }

  /** Returns the groups of words that stand for each other. */
  public List<List<String>> synonyms() {
    return synonyms;
  }

  dev.prefixd.v1.Matching matchingMessage() {
    return switch (matching) {
      case EXACT -> dev.prefixd.v1.Matching.MATCHING_EXACT;
      case FOLDED -> dev.prefixd.v1.Matching.MATCHING_FOLDED;
      case WORDS -> dev.prefixd.v1.Matching.MATCHING_WORDS;
      case RELEVANCE -> dev.prefixd.v1.Matching.MATCHING_RELEVANCE;
    };
  }

  dev.prefixd.v1.Infix infixMessage() {
    return switch (infix) {
      case NONE -> dev.prefixd.v1.Infix.INFIX_NONE;
      case WORDS -> dev.prefixd.v1.Infix.INFIX_WORDS;
      case SUBSTRINGS -> dev.prefixd.v1.Infix.INFIX_SUBSTRINGS;
    };
  }

  List<SynonymGroup> synonymMessages() {
    return synonyms.stream()
        .map(words -> SynonymGroup.newBuilder().addAllWords(words).build())
        .toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IndexOptions options
        && matching == options.matching
        && infix == options.infix
        && synonyms.equals(options.synonyms);
  }

  @Override
  public int hashCode() {
    return Objects.hash(matching, infix, synonyms);
  }

  @Override
  public String toString() {
    String groups = synonyms.isEmpty() ? "" : ", synonyms=" + synonyms;
    return "IndexOptions[matching=" + matching + ", infix=" + infix + groups + "]";
  }
}
