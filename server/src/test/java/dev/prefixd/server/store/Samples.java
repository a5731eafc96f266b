package dev.prefixd.server.store;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Short ways to spell entries, changes and files. */
final class Samples {
  static final String DEFAULT = Catalog.DEFAULT_INDEX;

  private Samples() {}

  static Entry rich(String term) {
    return new Entry(
        term, "7", -2.5, ByteString.copyFromUtf8("pay\0load"), List.of("a", "b"), List.of("alias"));
  }

  static List<Entry> numbered(String stem, int count) {
    return IntStream.range(0, count).mapToObj(i -> Entry.of(stem + i, i)).toList();
  }

  static Change put(String index, String... terms) {
    return new Change.Put(index, Arrays.stream(terms).map(term -> Entry.of(term, 1)).toList());
  }

  static Change increment(String index, String term, String id) {
    return new Change.Increment(index, new EntryKey(term, id), 1);
  }

  static Change createIndex(String index, Matching matching, Infix infix) {
    return new Change.CreateIndex(index, new IndexOptions(matching, infix));
  }

  static byte[] backupOf(Catalog catalog) throws IOException {
    return drain(new BackupStream(catalog.checkpoint()));
  }

  static byte[] drain(BackupStream stream) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (ByteString chunk = stream.next(); chunk != null; chunk = stream.next()) {
      chunk.writeTo(bytes);
    }
    return bytes.toByteArray();
  }
}
