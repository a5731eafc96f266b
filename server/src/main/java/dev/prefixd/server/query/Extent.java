package dev.prefixd.server.query;

/** How much of a text the typed key has to cover. */
public enum Extent {
  /** Its start. */
  PREFIX,
  /** Its start; and the key ends with a space, for which the end of the text will do. */
  WORDS,
  /** All of it. */
  WHOLE
}
