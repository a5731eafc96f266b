package dev.prefixd.server.index.relevance;

import java.util.List;

/**
 * One way to find the typed words from {@code from} up to {@code to}, in a name or in a field.
 *
 * @param targets what to look for; with phrases, their first words
 * @param phrases the words that must follow each other, if it finds several; otherwise empty
 * @param points what it adds to the score
 * @param turn readings take their places in the order of this number
 */
record Reading(
    int from,
    int to,
    Way way,
    boolean inField,
    List<Target> targets,
    List<List<String>> phrases,
    double points,
    long turn) {
  static final double FIELD_QUALITY = 0.6;

  /**
   * Complete ways come first, and of those the last typed word's last, since it may start several
   * words. Then names come before fields, more typed words before fewer, and better ways before
   * worse.
   */
  @SuppressWarnings("EnumOrdinal") // Ways are declared from the best to the worst.
  static long turnOf(int from, int to, int typed, Way way, boolean inField, boolean phrases) {
    long turn = way.fit == Way.Fit.PARTIAL ? 2 : from == typed - 1 ? 1 : 0;
    for (int next :
        new int[] {inField ? 1 : 0, typed - (to - from), way.ordinal(), from, phrases ? 1 : 0}) {
      turn = turn << Byte.SIZE | next;
    }
    return turn;
  }

  /** The kind that a name's token has where this reading looks. */
  byte kindOf(byte inName) {
    return inField ? RelevanceAnalyzer.inField(inName) : inName;
  }

  /** Whether it may take another number of words than it has typed ones. */
  boolean changesLength() {
    return to - from > 1 || way.findsParts() || !phrases.isEmpty();
  }
}
