package dev.prefixd.server.files.rows;

/** How a text file lays out its entries. */
public enum FileFormat {
  /** One whole term a line. */
  WORDS,
  /** A term and a number on each line, with spaces between them. */
  FREQUENCIES,
  /** A spelling dictionary: a count, then words with affix flags. */
  HUNSPELL,
  /** A table with any separator. */
  CSV,
  /** A table with tabs. */
  TSV,
  /** One JSON value a line. */
  JSONL,
  /** A JSON array, or JSON values one after another. */
  JSON;

  public boolean isList() {
    return this == WORDS || this == FREQUENCIES || this == HUNSPELL;
  }
}
