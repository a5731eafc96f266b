package dev.prefixd.server.index;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.Watch;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.PackedTrie;
import dev.prefixd.server.trie.PackedWriter;
import dev.prefixd.server.trie.RankTableWriter;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/** Packs sorted entries into a new base, in bounded memory. Every base is made here. */
public record BaseWriter(BlobStore blobs, int sortBufferBytes, Watch watch) {

  public ExternalSorter newSorter() {
    return new ExternalSorter(blobs, sortBufferBytes);
  }

  /** Packs the entries of a scan, and passes over its deletions. */
  public Base write(Scan entries, IndexOptions options) throws IOException {
    boolean more = entries.next();
    while (more && entries.value() == null) {
      more = entries.next();
    }
    if (!more) {
      return Base.empty(options);
    }
    Meter meter = new Meter(watch);
    try (BlobStore.Writer out = blobs.create()) {
      Ends ends =
          options.infix() == Infix.NONE
              ? writeTries(entries, options, out, meter)
              : writeTriesAndRanks(entries, options, out, meter);
      out.write(Base.trailer(ends.primary, ends.secondary, options));
      return Base.open(out.finish());
    }
  }

  /** Where the two tries end. */
  private record Ends(long primary, long secondary) {}

  /** The table is made by reading the tries, and a blob cannot be read until it is finished. */
  private Ends writeTriesAndRanks(Scan entries, IndexOptions options, OutputStream out, Meter meter)
      throws IOException {
    // The table's two sorts share what one may use.
    try (BlobScratch scratch = new BlobScratch(blobs, sortBufferBytes / 2, meter);
        BlobStore.Writer first = blobs.createScratch()) {
      Ends ends = writeTries(entries, options, first, meter);
      Bytes tries = scratch.keep(first.finish());
      tries.writeTo(out, 0, ends.secondary);
      RankTableWriter.write(
          PackedTrie.open(tries, 0, ends.primary),
          PackedTrie.open(tries, ends.primary, ends.secondary),
          out,
          scratch);
      return ends;
    }
  }

  /** Starts at the scan's current entry. */
  private Ends writeTries(Scan entries, IndexOptions options, OutputStream out, Meter meter)
      throws IOException {
    try (ExternalSorter pointers = newSorter()) {
      PackedWriter primary = new PackedWriter(out);
      long ordinal = 0;
      do {
        meter.spend(1);
        byte[] value = entries.value();
        if (value != null) {
          primary.add(entries.key(), entries.keyLength(), entries.weight(), value);
          if (SecondaryKeys.mayExist(value, options)) {
            // With infix that is every entry, as a rank table needs.
            primary.markPointedTo();
            addPointers(entries.leaf(), ordinal, options, pointers);
          }
          ordinal++;
        }
      } while (entries.next());
      long primaryEnd = primary.finish();
      PackedWriter secondary = PackedWriter.ofPointers(out, ordinal);
      return new Ends(primaryEnd, primaryEnd + writeSecondary(pointers.sorted(), secondary, meter));
    }
  }

  // Pointers are ordinals, which shift whenever an entry comes or goes. Deriving them afresh for
  // each base is simpler than renumbering, and cannot leave a stale one behind.
  private static void addPointers(
      Leaf entry, long ordinal, IndexOptions options, ExternalSorter pointers) throws IOException {
    byte[] target = ByteBuffer.allocate(Long.BYTES).putLong(ordinal).array();
    SecondaryKeys.of(entry, options)
        .forEach(ordinal, key -> pointers.add(new Leaf(key, entry.weight(), target)));
  }

  private static long writeSecondary(Scan pointers, PackedWriter secondary, Meter meter)
      throws IOException {
    while (pointers.next()) {
      meter.spend(1);
      long target = ByteBuffer.wrap(pointers.value()).getLong();
      secondary.addPointer(pointers.key(), pointers.keyLength(), pointers.weight(), target);
    }
    return secondary.finish();
  }
}
