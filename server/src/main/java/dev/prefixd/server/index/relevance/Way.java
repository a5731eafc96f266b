package dev.prefixd.server.index.relevance;

/**
 * A way in which typed words may be found. Of two with one quality, the earlier here is preferred.
 */
enum Way {
  SAME(1, Fit.WHOLE),
  PLURAL(0.95, Fit.WHOLE),
  /** A typed word is a part of a word, or two words joined. */
  PART(0.95, Fit.WHOLE),
  /** Several typed words are one word. */
  SPLIT(0.95, Fit.WHOLE),
  SYNONYM(0.9, Fit.WHOLE),
  SYNONYM_OF_PLURAL(0.855, Fit.WHOLE),
  START(0.8, Fit.UNFINISHED),
  PART_START(0.76, Fit.UNFINISHED),
  SPLIT_START(0.76, Fit.UNFINISHED),
  SYNONYM_OF_START(0.72, Fit.UNFINISHED),
  NUMBER_START(0.4, Fit.UNFINISHED),
  EARLIER_START(0.6, Fit.PARTIAL),
  JOINED_NUMBERS(0.6, Fit.PARTIAL),
  TYPO(0.6, Fit.PARTIAL),
  SYNONYM_OF_TYPO(0.54, Fit.PARTIAL),
  START_WITH_TYPO(0.48, Fit.PARTIAL),
  TWO_TYPOS(0.45, Fit.PARTIAL),
  SYNONYM_OF_TWO_TYPOS(0.405, Fit.PARTIAL),
  EARLIER_NUMBER_START(0.4, Fit.PARTIAL);

  /** A complete match has only the first two, and a name is covered only by the first. */
  enum Fit {
    WHOLE,
    UNFINISHED,
    PARTIAL
  }

  final double quality;
  final Fit fit;

  Way(double quality, Fit fit) {
    this.quality = quality;
    this.fit = fit;
  }

  int edits() {
    return switch (this) {
      case TYPO, SYNONYM_OF_TYPO, START_WITH_TYPO -> 1;
      case TWO_TYPOS, SYNONYM_OF_TWO_TYPOS -> 2;
      default -> 0;
    };
  }

  /** Whether it finds parts and joined words, and not words as they stand. */
  boolean findsParts() {
    return this == PART || this == PART_START || this == JOINED_NUMBERS;
  }

  /** Whether only the start of what it finds has been typed. */
  boolean findsStarts() {
    return switch (this) {
      case START,
          PART_START,
          SPLIT_START,
          NUMBER_START,
          EARLIER_START,
          START_WITH_TYPO,
          EARLIER_NUMBER_START ->
          true;
      default -> false;
    };
  }

  /** Whether what it finds starts with the letter that the typed word does. */
  boolean keepsInitial() {
    return edits() == 0 && this != SYNONYM && this != SYNONYM_OF_PLURAL && this != SYNONYM_OF_START;
  }
}
