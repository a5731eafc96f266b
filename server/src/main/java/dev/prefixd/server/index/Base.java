package dev.prefixd.server.index;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.PackedTrie;
import dev.prefixd.server.trie.RankTable;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The immutable, packed part of an index. Its blob holds the primary trie, the secondary trie, with
 * infix their rank table, and a trailer: where each trie ends, the key version, the matching and
 * the infix.
 */
public final class Base implements Layer {
  private static final int TRAILER_BYTES = 2 * Long.BYTES + Integer.BYTES + 2;

  // The options' stored codes are their places here: append only.
  private static final List<Matching> MATCHINGS = List.of(Matching.EXACT, Matching.FOLDED);
  private static final List<Infix> INFIXES = List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS);

  private final IndexOptions options;
  private final int keyVersion;
  private final PackedTrie primary;
  private final PackedTrie secondary;
  private final @Nullable RankTable ranks;
  private final BlobStore.@Nullable Blob blob;

  private Base(
      IndexOptions options,
      int keyVersion,
      PackedTrie primary,
      PackedTrie secondary,
      @Nullable RankTable ranks,
      BlobStore.@Nullable Blob blob) {
    this.options = options;
    this.keyVersion = keyVersion;
    this.primary = primary;
    this.secondary = secondary;
    this.ranks = ranks;
    this.blob = blob;
  }

  public static Base empty(IndexOptions options) {
    return new Base(options, options.keyVersion(), PackedTrie.EMPTY, PackedTrie.EMPTY, null, null);
  }

  /** Opens what a {@link BaseWriter} wrote. Whoever kept it on a disk checks its checksum first. */
  public static Base open(BlobStore.Blob blob) throws IOException {
    Bytes bytes = blob.bytes();
    long trailerAt = bytes.length() - TRAILER_BYTES;
    if (trailerAt < 0) {
      throw new IOException("a base cannot be as short as " + bytes.length() + " bytes");
    }
    ByteBuffer trailer =
        bytes
            .segment(trailerAt)
            .slice(bytes.offset(trailerAt), TRAILER_BYTES)
            .order(ByteOrder.LITTLE_ENDIAN);
    long primaryEnd = trailer.getLong();
    long secondaryEnd = trailer.getLong();
    int keyVersion = trailer.getInt();
    PackedTrie primary = PackedTrie.open(bytes, 0, primaryEnd);
    PackedTrie secondary = PackedTrie.open(bytes, primaryEnd, secondaryEnd);
    return new Base(
        new IndexOptions(option(MATCHINGS, trailer.get()), option(INFIXES, trailer.get())),
        keyVersion,
        primary,
        secondary,
        secondaryEnd == trailerAt
            ? null
            : RankTable.open(
                bytes,
                secondaryEnd,
                trailerAt,
                primary,
                secondary,
                Scope.INFIX.under(Scope.UNTAGGED)),
        blob);
  }

  static byte[] trailer(long primaryEnd, long secondaryEnd, IndexOptions options) {
    return ByteBuffer.allocate(TRAILER_BYTES)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(primaryEnd)
        .putLong(secondaryEnd)
        .putInt(options.keyVersion())
        .put((byte) MATCHINGS.indexOf(options.matching()))
        .put((byte) INFIXES.indexOf(options.infix()))
        .array();
  }

  private static <T> T option(List<T> known, byte code) throws IOException {
    if (code < 0 || code >= known.size()) {
      throw new IOException("a base has the unknown option code " + code);
    }
    return known.get(code);
  }

  public IndexOptions options() {
    return options;
  }

  /** Null if the base is empty and was never written. */
  public BlobStore.@Nullable Blob blob() {
    return blob;
  }

  public long entries() {
    return primary.count();
  }

  /** See {@link BlobStore.Blob#release}. */
  public void release() {
    if (blob != null) {
      blob.release();
    }
  }

  @Override
  public Trie primary() {
    return primary;
  }

  @Override
  public Trie secondary() {
    return secondary;
  }

  @Override
  public @Nullable RankTable ranks() {
    return ranks;
  }

  long bytes() {
    return blob == null ? 0 : blob.bytes().length();
  }

  /** Whether its keys were made by other folding rules than today's. */
  boolean isOutdated() {
    return keyVersion != options.keyVersion();
  }
}
