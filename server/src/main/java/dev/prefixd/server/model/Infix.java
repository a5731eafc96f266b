package dev.prefixd.server.model;

/** Where in a term or alias a suggestion may begin to match. */
public enum Infix {
  NONE,
  WORDS,
  SUBSTRINGS
}
