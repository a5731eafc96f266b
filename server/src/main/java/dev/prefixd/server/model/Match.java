package dev.prefixd.server.model;

/** What a query's text is compared with, and how. */
public record Match(Kind kind, String text) {
  public enum Kind {
    PREFIX,
    WHOLE,
    PATTERN
  }

  public static Match prefix(String text) {
    return new Match(Kind.PREFIX, text);
  }

  public static Match whole(String text) {
    return new Match(Kind.WHOLE, text);
  }

  public static Match pattern(String text) {
    return new Match(Kind.PATTERN, text);
  }
}
