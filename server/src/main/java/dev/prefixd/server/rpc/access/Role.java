package dev.prefixd.server.rpc.access;

import java.util.Locale;

/** What a token may do. Each role includes those before it. */
enum Role {
  /** For a token that is public, as one in a web page is. */
  SUGGEST,
  READ,
  WRITE,
  ADMIN;

  boolean includes(Role other) {
    return compareTo(other) >= 0;
  }

  /** As it is written in a token file. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
