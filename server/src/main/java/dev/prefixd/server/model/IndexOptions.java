package dev.prefixd.server.model;

import dev.prefixd.server.text.Folding;
import java.text.Normalizer;
import java.util.List;

/**
 * How an index matches.
 *
 * @param synonyms groups of words that stand for each other, as the user wrote them
 * @param searchFields the fields whose words a relevance index searches
 */
public record IndexOptions(
    Matching matching,
    Infix infix,
    List<List<String>> synonyms,
    List<String> searchFields,
    Identity identity) {
  public static final IndexOptions DEFAULT = new IndexOptions(Matching.FOLDED, Infix.NONE);

  public IndexOptions(Matching matching, Infix infix) {
    this(matching, infix, List.of());
  }

  public IndexOptions(Matching matching, Infix infix, List<List<String>> synonyms) {
    this(matching, infix, synonyms, List.of(), Identity.TERM_AND_ID);
  }

  public Folding folding() {
    return matching.folding();
  }

  /** The first format of stored data that can hold these options. */
  public int format() {
    if (matching == Matching.RELEVANCE || !searchFields.isEmpty() || identity == Identity.ID) {
      return 3;
    }
    return matching == Matching.WORDS || !synonyms.isEmpty() ? 2 : 1;
  }

  /** Changes whenever this index's keys could. Word starts, like folding, follow Unicode's data. */
  public int keyVersion() {
    return (infix == Infix.WORDS ? Folding.FOLDED : folding()).version();
  }

  /**
   * Checks that the options go together.
   *
   * @throws RejectedException naming the field that does not
   */
  public void check() {
    if (matching.byWords() && infix != Infix.NONE) {
      throw invalid(
          "infix must be INFIX_NONE with MATCHING_%s, which matches any word already"
              .formatted(matching));
    }
    if (!matching.byWords() && !synonyms.isEmpty()) {
      throw invalid("synonyms need MATCHING_WORDS or MATCHING_RELEVANCE");
    }
    if (matching != Matching.RELEVANCE && !searchFields.isEmpty()) {
      throw invalid("search_fields need MATCHING_RELEVANCE");
    }
    checkSearchFields();
    for (int group = 0; group < synonyms.size(); group++) {
      List<String> words = synonyms.get(group);
      for (int i = 0; i < words.size(); i++) {
        String key = Folding.WORDS.key(words.get(i));
        if (matching == Matching.RELEVANCE) {
          if (key.isEmpty() || key.split(" ", -1).length > Limits.MAX_SYNONYM_PHRASE_WORDS) {
            throw invalid(
                "synonyms[%d].words[%d] must have 1 to %d words; give a longer name as an alias"
                    .formatted(group, i, Limits.MAX_SYNONYM_PHRASE_WORDS));
          }
        } else if (!isOneWord(key) && !isOneWord(keyInFormatTwo(words.get(i)))) {
          throw invalid(
              "synonyms[%d].words[%d] is not a single word; give a longer name as an alias"
                  .formatted(group, i));
        }
      }
    }
  }

  private static boolean isOneWord(String key) {
    return !key.isEmpty() && !key.contains(" ");
  }

  /** Release 1.1.0 read ™ as letters and 10² as one number. What it logged must still apply. */
  private static String keyInFormatTwo(String word) {
    return Folding.WORDS.key(Normalizer.normalize(word, Normalizer.Form.NFKC));
  }

  private void checkSearchFields() {
    try {
      EntryRules.fieldNames("search_fields", searchFields, Limits.MAX_SEARCH_FIELDS);
    } catch (InvalidField e) {
      throw e.in("");
    }
    for (int i = 0; i < searchFields.size(); i++) {
      if (searchFields.indexOf(searchFields.get(i)) < i) {
        throw invalid("search_fields[%d] repeats \"%s\"".formatted(i, searchFields.get(i)));
      }
    }
  }

  private static RejectedException invalid(String message) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, message);
  }

  /**
   * Checks that a valid entry fits this index.
   *
   * @param position the entry's place in its request, or -1 if the request has a lone term
   */
  public void checkEntry(Entry entry, long position) {
    try {
      EntryRules.checkIn(this, entry);
    } catch (InvalidField e) {
      throw position < 0 ? e.in("") : e.at("entries", position);
    }
  }

  /**
   * Checks that a key has the part by which this index knows its entries.
   *
   * @param path what comes before the names of its fields, such as {@code key.}
   */
  public void checkKey(EntryKey key, String path) {
    try {
      EntryRules.checkIn(this, key);
    } catch (InvalidField e) {
      throw e.in(path);
    }
  }

  /**
   * The same for many keys.
   *
   * @param path a format that takes a key's position
   */
  public void checkKeys(List<EntryKey> keys, String path) {
    for (int i = 0; i < keys.size(); i++) {
      try {
        EntryRules.checkIn(this, keys.get(i));
      } catch (InvalidField e) {
        throw e.in(path.formatted(i));
      }
    }
  }

  /** Whether other options make the same keys and segments: synonyms apply only to queries. */
  public boolean storesAs(IndexOptions other) {
    return equals(
        new IndexOptions(
            other.matching, other.infix, synonyms, other.searchFields, other.identity));
  }
}
