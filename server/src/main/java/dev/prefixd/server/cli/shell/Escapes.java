package dev.prefixd.server.cli.shell;

/** Keeps stored text from steering a terminal. */
public final class Escapes {
  private Escapes() {}

  /** Spells control characters as JSON would, so JSON stays valid and keeps its meaning. */
  public static String forTerminal(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '\t' -> safe.append("\\t");
        case '\n' -> safe.append("\\n");
        case '\r' -> safe.append("\\r");
        default -> {
          if (Character.isISOControl(c) || reordersText(c)) {
            safe.append("\\u%04x".formatted((int) c));
          } else {
            safe.append(c);
          }
        }
      }
    }
    return safe.toString();
  }

  /** Line and paragraph separators, and bidirectional embeddings, overrides and isolates. */
  private static boolean reordersText(char c) {
    return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
  }
}
