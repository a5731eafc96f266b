package dev.prefixd.server.index;

import org.jspecify.annotations.Nullable;

/** The immutable, packed part of an index. */
public final class Base {
  private final IndexOptions options;
  private final BlobStore.@Nullable Blob blob;

  Base(IndexOptions options, BlobStore.@Nullable Blob blob) {
    this.options = options;
    this.blob = blob;
  }

  public static Base empty(IndexOptions options) {
    return new Base(options, null);
  }

  public IndexOptions options() {
    return options;
  }

  public BlobStore.@Nullable Blob blob() {
    return blob;
  }
}
