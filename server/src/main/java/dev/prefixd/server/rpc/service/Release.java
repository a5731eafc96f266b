package dev.prefixd.server.rpc.service;

/** The release that this code is. */
public final class Release {
  /**
   * A test holds it equal to the pom's. A manifest would not do, since an application that embeds
   * the server may repackage it under its own.
   */
  public static final String VERSION = "1.2.0";

  private Release() {}
}
