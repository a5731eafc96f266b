package dev.prefixd.server.model;

/** What makes two entries of an index the same one. */
public enum Identity {
  TERM_AND_ID,
  ID
}
