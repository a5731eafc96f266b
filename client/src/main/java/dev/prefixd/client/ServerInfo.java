package dev.prefixd.client;

/** Describes one server. */
public final class ServerInfo {
  private final String version;

  ServerInfo(String version) {
    this.version = version;
  }

  /** Returns the release, such as "1.2.0". */
  public String version() {
    return version;
  }

  @Override
  public String toString() {
    return "ServerInfo[version=" + version + "]";
  }
}
