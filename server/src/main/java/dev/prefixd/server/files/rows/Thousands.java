package dev.prefixd.server.files.rows;

/** Whether plain spaces group the digits of the counts in a frequency list. */
public enum Thousands {
  SPACE,
  NONE
}
