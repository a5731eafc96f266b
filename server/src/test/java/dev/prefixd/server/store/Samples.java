package dev.prefixd.server.store;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.testing.Updating;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Short ways to spell entries, changes and files. */
public final class Samples {
  public static final String DEFAULT = Catalog.DEFAULT_INDEX;

  private Samples() {}

  public static Entry rich(String term) {
    return new Entry(
        term, "7", -2.5, ByteString.copyFromUtf8("pay\0load"), List.of("a", "b"), List.of("alias"));
  }

  /** An entry that needs format 3. */
  static Entry record(String term, String id, String tag) {
    return new Entry(term, id, 1, ByteString.EMPTY, List.of(tag), List.of())
        .withFields(Map.of("price", "9", "brand", "Ä"), new Location(52.5, -13.4));
  }

  /** Every kind of change that is new in format 3, but a Load, for an index that they create. */
  public static List<Change> recordChanges(String index) {
    return List.of(
        createIndex(index, Matching.FOLDED, Infix.NONE),
        new Change.Put(index, List.of(record("Lamp", "1", "a"), record("Desk", "2", "b"))),
        new Change.UpdateIndex(index, null, null, null, null, Identity.ID),
        increment(index, "ignored", "1"),
        new Change.Put(index, List.of(record("Light", "1", "a"), record("Rug", "3", "a")), true),
        Updating.id("3")
            .term("Mat")
            .weight(4.0, 1)
            .payload(ByteString.copyFromUtf8("p"))
            .location(true, new Location(1, 2))
            .fields(List.of("brand"), Map.of("size", "L"))
            .tags(List.of("a"), List.of("c"))
            .aliases(List.of("x"), List.of("Carpet"))
            .in(index),
        new Change.DeleteMatching(
            index, new TagFilter(List.of("b"), List.of("a", "b"), List.of("c"))));
  }

  public static List<Entry> numbered(String stem, int count) {
    return IntStream.range(0, count).mapToObj(i -> Entry.of(stem + i, i)).toList();
  }

  public static Change put(String index, String... terms) {
    return new Change.Put(index, Arrays.stream(terms).map(term -> Entry.of(term, 1)).toList());
  }

  public static Change increment(String index, String term, String id) {
    return new Change.Increment(index, new EntryKey(term, id), 1);
  }

  public static Change createIndex(String index, Matching matching, Infix infix) {
    return new Change.CreateIndex(index, new IndexOptions(matching, infix));
  }

  public static byte[] backupOf(Catalog catalog) throws IOException {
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
