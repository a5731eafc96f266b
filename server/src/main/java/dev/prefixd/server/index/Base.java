package dev.prefixd.server.index;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.relevance.RelevanceAnalyzer;
import dev.prefixd.server.index.segment.Analyzer;
import dev.prefixd.server.index.segment.BaseSegments;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.words.WordAnalyzer;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.ValueCodec;
import dev.prefixd.server.trie.ByteSink;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Trie;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The part of an index that is packed into one blob, and never changes.
 *
 * <p>The blob starts with the trie of entries, and ends with an empty trie and a trailer: where
 * those two end, the version of its keys, the matching and the infix. If the index has anything but
 * entries, that lies between the two tries, and the version has the bit {@link #EXTENDED}.
 *
 * <p>All of that can be derived from the entries. A server that does not know the version does so,
 * which is how this release reads the first one's bases, and how that reads ours in a cluster.
 */
public final class Base {
  private static final int TRAILER_BYTES = 2 * Long.BYTES + Integer.BYTES + 2;
  private static final int EXTENDED = 1 << 30;

  /** Added to the version if an entry may have fields or a location. */
  private static final int WITH_FIELDS = 1 << 29;

  /** Added to the version if the whole of the options stands in the place of the synonyms. */
  private static final int WITH_OPTIONS = 1 << 28;

  private static final int SECTION_ENDS_BYTES = 3 * Long.BYTES;

  // The options' stored codes are their places here: append only.
  private static final List<Matching> MATCHINGS =
      List.of(Matching.EXACT, Matching.FOLDED, Matching.WORDS, Matching.RELEVANCE);
  private static final List<Infix> INFIXES = List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS);

  private final Tries tries;
  private final Segments segments;
  private final boolean outdated;
  private final BlobStore.@Nullable Blob blob;

  /** Where the parts of an extended base end. The synonyms follow the last. */
  record Sections(long tagsEnd, long textsEnd, long wordsEnd) {}

  private Base(Tries tries, Segments segments, boolean outdated, BlobStore.@Nullable Blob blob) {
    this.tries = tries;
    this.segments = segments;
    this.outdated = outdated;
    this.blob = blob;
  }

  public static Base empty(IndexOptions options) {
    return new Base(Tries.empty(options), Segments.empty(analyzerOf(options)), false, null);
  }

  /** An exact or folded index has no segments, and never asks its analyzer. */
  private static Analyzer analyzerOf(IndexOptions options) {
    return options.matching() == Matching.RELEVANCE
        ? new RelevanceAnalyzer(options)
        : new WordAnalyzer(options);
  }

  /** Opens what a {@link BaseWriter} wrote. Whoever kept it on a disk checks its checksum first. */
  public static Base open(BlobStore.Blob blob) throws IOException {
    Bytes bytes = blob.bytes();
    long trailerAt = bytes.length() - TRAILER_BYTES;
    if (trailerAt < 0) {
      throw new IOException("a base cannot be as short as " + bytes.length() + " bytes");
    }
    ByteBuffer trailer = slice(bytes, trailerAt, bytes.length());
    Trie.Root entries = Trie.Root.before(bytes, trailer.getLong());
    long secondEnd = trailer.getLong();
    int flagged = trailer.getInt();
    int version = flagged & ~(EXTENDED | WITH_FIELDS | WITH_OPTIONS);
    IndexOptions options =
        new IndexOptions(option(MATCHINGS, trailer.get()), option(INFIXES, trailer.get()));
    if ((flagged & EXTENDED) != 0) {
      return openExtended(blob, entries, options, version, flagged, secondEnd - Trie.Root.BYTES);
    }
    // The first release kept its secondary keys in the second trie.
    boolean outdated =
        Trie.Root.before(bytes, secondEnd).count() > 0
            || needsSections(options)
            || version != options.keyVersion();
    Tries tries =
        Tries.of(options, bytes, entries, Trie.Root.EMPTY, Trie.Root.EMPTY)
            .withFields((flagged & WITH_FIELDS) != 0);
    return new Base(tries, Segments.empty(analyzerOf(options)), outdated, blob);
  }

  private static Base openExtended(
      BlobStore.Blob blob, Trie.Root entries, IndexOptions kind, int version, int flags, long end)
      throws IOException {
    Bytes bytes = blob.bytes();
    ByteBuffer ends = slice(bytes, end - SECTION_ENDS_BYTES, end);
    Sections sections = new Sections(ends.getLong(), ends.getLong(), ends.getLong());
    ByteBuffer stored = slice(bytes, sections.wordsEnd, end - SECTION_ENDS_BYTES);
    IndexOptions options =
        (flags & WITH_OPTIONS) != 0
            ? ValueCodec.fromBytes(stored, ValueCodec::readOptions)
            : new IndexOptions(kind.matching(), kind.infix(), readSynonyms(stored));
    Tries tries =
        Tries.of(
                options,
                bytes,
                entries,
                Trie.Root.before(bytes, sections.tagsEnd),
                Trie.Root.before(bytes, sections.textsEnd))
            .withFields((flags & WITH_FIELDS) != 0);
    boolean outdated = version != options.keyVersion();
    Segments segments =
        outdated || !options.matching().byWords()
            ? Segments.empty(analyzerOf(options))
            : BaseSegments.read(bytes, sections.textsEnd, sections.wordsEnd, analyzerOf(options));
    return new Base(tries, segments, outdated, blob);
  }

  /** Whether a base with these options is extended whatever its entries are. */
  static boolean needsSections(IndexOptions options) {
    return options.infix() != Infix.NONE || options.format() > 1;
  }

  /** Ends a base whose tries, and words if any, have been written. */
  static void writeEnd(
      ByteSink out,
      long entriesEnd,
      @Nullable Sections sections,
      IndexOptions options,
      boolean hadFields)
      throws IOException {
    int flags = hadFields ? WITH_FIELDS : 0;
    if (sections != null) {
      boolean whole = options.format() > 2;
      flags |= whole ? EXTENDED | WITH_OPTIONS : EXTENDED;
      byte[] stored =
          ValueCodec.toBytes(options, whole ? ValueCodec::writeOptions : Base::writeSynonyms);
      out.write(stored, 0, stored.length);
      out.writeFixed(sections.tagsEnd, Long.BYTES);
      out.writeFixed(sections.textsEnd, Long.BYTES);
      out.writeFixed(sections.wordsEnd, Long.BYTES);
    }
    Trie.Root.EMPTY.writeTo(out);
    long secondEnd = out.position();
    out.writeFixed(entriesEnd, Long.BYTES);
    out.writeFixed(secondEnd, Long.BYTES);
    out.writeFixed(options.keyVersion() | flags, Integer.BYTES);
    out.writeFixed(MATCHINGS.indexOf(options.matching()), 1);
    out.writeFixed(INFIXES.indexOf(options.infix()), 1);
  }

  private static void writeSynonyms(CodedOutputStream out, IndexOptions options)
      throws IOException {
    for (List<String> group : options.synonyms()) {
      ValueCodec.writeTexts(out, group);
    }
  }

  private static List<List<String>> readSynonyms(ByteBuffer bytes) throws IOException {
    List<List<String>> groups = new ArrayList<>();
    for (CodedInputStream in = CodedInputStream.newInstance(bytes); !in.isAtEnd(); ) {
      groups.add(ValueCodec.readTexts(in));
    }
    return groups;
  }

  private static ByteBuffer slice(Bytes bytes, long from, long to) throws IOException {
    if (from < 0 || from > to || to > bytes.length() || to - from > Limits.MAX_MESSAGE_BYTES) {
      throw new IOException("a part of a base cannot lie from byte " + from + " to " + to);
    }
    return bytes
        .buffer(from)
        .slice(bytes.offset(from), (int) (to - from))
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  private static <T> T option(List<T> known, byte code) throws IOException {
    if (code < 0 || code >= known.size()) {
      throw new IOException("a base has the unknown option code " + code);
    }
    return known.get(code);
  }

  public IndexOptions options() {
    return tries.options();
  }

  /** The first format of a log or checkpoint that may name it. */
  public int format() {
    return tries.format();
  }

  /** Null if the base is empty and was never written. */
  public BlobStore.@Nullable Blob blob() {
    return blob;
  }

  public long entries() {
    return tries.entries().count();
  }

  /** See {@link BlobStore.Blob#release}. */
  public void release() {
    if (blob != null) {
      blob.release();
    }
  }

  Tries tries() {
    return tries;
  }

  Segments segments() {
    return segments;
  }

  Bytes bytes() {
    return tries.entries().bytes();
  }

  /** Whether another release made its keys. Then only its entries may be read, by a scan. */
  boolean isOutdated() {
    return outdated;
  }
}
