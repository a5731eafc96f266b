package dev.prefixd.client;

import dev.prefixd.v1.UpdateResponse;

/** What a list of updates did. */
public final class UpdateResult {
  private final UpdateResponse response;

  UpdateResult(UpdateResponse response) {
    this.response = response;
  }

  /** Returns the number of updates whose entry existed. */
  public long updated() {
    return response.getUpdated();
  }

  /** Returns the number of updates whose key named no entry. */
  public long missing() {
    return response.getMissing();
  }

  /** Returns the revision from which all of the changes are visible. */
  public long revision() {
    return response.getRevision();
  }

  @Override
  public String toString() {
    return "UpdateResult[updated="
        + updated()
        + ", missing="
        + missing()
        + ", revision="
        + revision()
        + "]";
  }
}
