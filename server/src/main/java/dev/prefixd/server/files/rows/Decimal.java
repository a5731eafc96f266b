package dev.prefixd.server.files.rows;

/** Which mark starts a number's fraction. The other one groups thousands. */
public enum Decimal {
  POINT,
  COMMA
}
