package dev.prefixd.server.files;

/** Which mark starts a number's fraction. The other one groups thousands. */
public enum Decimal {
  POINT,
  COMMA
}
