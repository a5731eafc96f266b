package dev.prefixd.server.files;

/** Whether plain spaces group the digits of the counts in a frequency list. */
public enum Thousands {
  SPACE,
  NONE
}
