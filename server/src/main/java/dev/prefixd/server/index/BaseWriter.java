package dev.prefixd.server.index;

import dev.prefixd.server.query.Meter;
import dev.prefixd.server.query.Watch;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.PackedWriter;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Packs sorted entries into a new base, in bounded memory. Every base is made here. */
record BaseWriter(BlobStore blobs, int sortBufferBytes, Watch watch) {

  ExternalSorter newSorter() {
    return new ExternalSorter(blobs, sortBufferBytes);
  }

  /** Packs the entries of a scan, and passes over its deletions. */
  Base write(Scan entries, IndexOptions options) throws IOException {
    boolean more = entries.next();
    while (more && entries.value() == null) {
      more = entries.next();
    }
    if (!more) {
      return Base.empty(options);
    }
    Meter meter = new Meter(watch);
    try (BlobStore.Writer out = blobs.create();
        ExternalSorter pointers = newSorter()) {
      PackedWriter primary = new PackedWriter(out);
      for (long ordinal = 0; more; more = entries.next()) {
        meter.spend(1);
        byte[] value = entries.value();
        if (value != null) {
          primary.add(entries.key(), entries.keyLength(), entries.weight(), value);
          if (SecondaryKeys.mayExist(value, options)) {
            addPointers(entries.leaf(), ordinal, options, pointers);
          }
          ordinal++;
        }
      }
      long primaryEnd = primary.finish();
      writeSecondary(pointers.sorted(), new PackedWriter(out), meter);
      out.write(Base.trailer(primaryEnd, options));
      return Base.open(out.finish());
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

  private static void writeSecondary(Scan pointers, PackedWriter secondary, Meter meter)
      throws IOException {
    while (pointers.next()) {
      meter.spend(1);
      long target = ByteBuffer.wrap(pointers.value()).getLong();
      secondary.addPointer(pointers.key(), pointers.keyLength(), pointers.weight(), target);
    }
    secondary.finish();
  }
}
