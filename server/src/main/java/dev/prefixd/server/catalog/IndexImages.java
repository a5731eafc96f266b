package dev.prefixd.server.catalog;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterables;
import dev.prefixd.server.catalog.Checkpoint.IndexImage;
import dev.prefixd.server.index.EntryCodec;
import dev.prefixd.server.index.Index;
import dev.prefixd.server.index.Layers;
import dev.prefixd.server.index.PrimaryKeys;
import dev.prefixd.server.index.Workshop;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An index to its part of a checkpoint, and back. */
final class IndexImages {
  private static final int RESTORE_BATCH = 64;

  private IndexImages() {}

  static IndexImage capture(Index index) {
    Layers layers = index.layers();
    return new IndexImage(
        index.name(),
        layers.base(),
        pending(layers, false, EntryCodec::decode),
        pending(layers, true, scan -> PrimaryKeys.decode(scan.key(), scan.keyLength(), 0).key()));
  }

  static Index restore(IndexImage image, long revision, Workshop workshop) throws IOException {
    Index index = new Index(image.name(), workshop.upToDate(image.base()), revision, workshop);
    Folding folding = image.base().options().folding();
    Iterable<Leaf> changes =
        Iterables.concat(
            Iterables.transform(image.puts(), entry -> EntryCodec.encode(entry, folding)),
            Iterables.transform(image.deletions(), key -> EntryCodec.deletion(key, folding)));
    for (List<Leaf> batch : Iterables.partition(changes, RESTORE_BATCH)) {
      index.restore(batch);
    }
    index.compactSoonIfDue();
    return index;
  }

  private static <T> Iterable<T> pending(Layers layers, boolean deletions, Function<Scan, T> read) {
    return () ->
        new AbstractIterator<>() {
          private final Scan scan = layers.scanPending();

          @Override
          protected @Nullable T computeNext() {
            while (scan.next()) {
              if ((scan.value() == null) == deletions) {
                return read.apply(scan);
              }
            }
            return endOfData();
          }
        };
  }
}
