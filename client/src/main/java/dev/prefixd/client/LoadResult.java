package dev.prefixd.client;

import dev.prefixd.v1.LoadResponse;

/** What a load did. */
public final class LoadResult {
  private final LoadResponse message;

  LoadResult(LoadResponse message) {
    this.message = message;
  }

  /** Returns the number of distinct identities in the source. */
  public long loaded() {
    return message.getLoaded();
  }

  /** Returns the number of entries that a later one in the source replaced. */
  public long duplicates() {
    return message.getDuplicates();
  }

  /** Returns the revision at which the entries became visible. */
  public long revision() {
    return message.getRevision();
  }

  @Override
  public String toString() {
    return "LoadResult[loaded="
        + loaded()
        + ", duplicates="
        + duplicates()
        + ", revision="
        + revision()
        + "]";
  }
}
