package dev.prefixd.client;

/** What a put did. */
public final class PutResult {
  private final long created;
  private final long replaced;
  private final long revision;

  PutResult(long created, long replaced, long revision) {
    this.created = created;
    this.replaced = replaced;
    this.revision = revision;
  }

  /** Returns the number of entries whose identity was new. */
  public long created() {
    return created;
  }

  /** Returns the number of entries that replaced one, stored or earlier in the same call. */
  public long replaced() {
    return replaced;
  }

  /** Returns the revision from which all of the entries are visible. */
  public long revision() {
    return revision;
  }

  PutResult followedBy(PutResult next) {
    return new PutResult(created + next.created, replaced + next.replaced, next.revision);
  }

  @Override
  public String toString() {
    return "PutResult[created="
        + created
        + ", replaced="
        + replaced
        + ", revision="
        + revision
        + "]";
  }
}
