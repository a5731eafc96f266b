package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import dev.prefixd.v1.SynonymGroup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How an index matches and identifies entries. Immutable: each {@code with} method returns a copy.
 */
public final class IndexOptions {
  private final Matching matching;
  private final Infix infix;
  private final List<List<String>> synonyms;
  private final List<String> searchFields;
  private final Identity identity;

  private IndexOptions(
      Matching matching,
      Infix infix,
      List<List<String>> synonyms,
      List<String> searchFields,
      Identity identity) {
    this.matching = requireNonNull(matching, "matching");
    this.infix = requireNonNull(infix, "infix");
    this.synonyms = synonyms;
    this.searchFields = searchFields;
    this.identity = requireNonNull(identity, "identity");
  }

  /**
   * Returns {@link Matching#FOLDED}, {@link Infix#NONE}, {@link Identity#TERM_AND_ID}, and no
   * synonyms or search fields.
   */
  public static IndexOptions defaults() {
    return new IndexOptions(
        Matching.FOLDED, Infix.NONE, List.of(), List.of(), Identity.TERM_AND_ID);
  }

  /** Sets how terms are compared. */
  public IndexOptions withMatching(Matching matching) {
    return new IndexOptions(matching, infix, synonyms, searchFields, identity);
  }

  /** Sets where a suggestion may begin to match, in an exact or a folded index. */
  public IndexOptions withInfix(Infix infix) {
    return new IndexOptions(matching, infix, synonyms, searchFields, identity);
  }

  /**
   * Sets the groups of words that stand for each other in a {@link Matching#WORDS} or {@link
   * Matching#RELEVANCE} index, such as {@code List.of(List.of("st", "saint"))}. Each group has at
   * least two, and all together have at most 10,000. A relevance index also takes phrases of up to
   * four words.
   */
  public IndexOptions withSynonyms(Collection<? extends Collection<String>> groups) {
    List<List<String>> checked = new ArrayList<>();
    for (Collection<String> group : groups) {
      checked.add(List.copyOf(Arguments.texts("synonyms[" + checked.size() + "]", group)));
    }
    return new IndexOptions(matching, infix, List.copyOf(checked), searchFields, identity);
  }

  /** See {@link #withSearchFields(Collection)}. */
  public IndexOptions withSearchFields(String... names) {
    return withSearchFields(List.of(names));
  }

  /**
   * Sets the {@linkplain Entry#withFields fields} whose words a {@link Matching#RELEVANCE} index
   * searches: at most 8.
   */
  public IndexOptions withSearchFields(Collection<String> names) {
    return new IndexOptions(
        matching, infix, synonyms, List.copyOf(Arguments.texts("searchFields", names)), identity);
  }

  /** Sets what makes two entries the same one. */
  public IndexOptions withIdentity(Identity identity) {
    return new IndexOptions(matching, infix, synonyms, searchFields, identity);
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

  /** Returns the names of the fields that are searched. */
  public List<String> searchFields() {
    return searchFields;
  }

  /** Returns what makes two entries the same one. */
  public Identity identity() {
    return identity;
  }

  dev.prefixd.v1.Identity identityMessage() {
    return switch (identity) {
      case TERM_AND_ID -> dev.prefixd.v1.Identity.IDENTITY_TERM_AND_ID;
      case ID -> dev.prefixd.v1.Identity.IDENTITY_ID;
    };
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
        && synonyms.equals(options.synonyms)
        && searchFields.equals(options.searchFields)
        && identity == options.identity;
  }

  @Override
  public int hashCode() {
    return Objects.hash(matching, infix, synonyms, searchFields, identity);
  }

  @Override
  public String toString() {
    String groups = synonyms.isEmpty() ? "" : ", synonyms=" + synonyms;
    return "IndexOptions[matching="
        + matching
        + ", infix="
        + infix
        + groups
        + (searchFields.isEmpty() ? "" : ", searchFields=" + searchFields)
        + (identity == Identity.TERM_AND_ID ? "" : ", identity=" + identity)
        + "]";
  }
}
