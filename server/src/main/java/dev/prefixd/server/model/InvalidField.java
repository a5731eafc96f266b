package dev.prefixd.server.model;

/** A part of an entry that breaks one of the {@link EntryRules}. */
public final class InvalidField extends Exception {
  private static final int EXCERPT_CODE_POINTS = 40;

  private final String field;
  private final String value;
  private final String problem;

  InvalidField(String field, String value, String problem) {
    super(field + " " + problem, null, false, false);
    this.field = field;
    this.value = value;
    this.problem = problem;
  }

  /** As the protocol names it, such as {@code tags[2]} or {@code fields[brand]}. */
  public String field() {
    return field;
  }

  /** The text at fault; empty if it is no one text. */
  public String value() {
    return value;
  }

  /** What follows the field's name in a sentence, such as "is empty". */
  public String problem() {
    return problem;
  }

  /**
   * The fault as a request's answer.
   *
   * @param path what comes before the field's name, such as {@code entries[3].}; may be empty
   */
  public RejectedException in(String path) {
    return new RejectedException(RejectedException.Reason.INVALID_ARGUMENT, path + getMessage());
  }

  /** The same, for an item of one of a request's lists. */
  public RejectedException at(String list, long position) {
    return in(list + "[" + position + "].");
  }

  InvalidField renamed(String newField) {
    return new InvalidField(newField, value, problem);
  }

  /** As much of a user's text as a message should quote. */
  public static String excerpt(String text) {
    return text.codePointCount(0, text.length()) <= EXCERPT_CODE_POINTS
        ? text
        : text.substring(0, text.offsetByCodePoints(0, EXCERPT_CODE_POINTS)) + "...";
  }
}
