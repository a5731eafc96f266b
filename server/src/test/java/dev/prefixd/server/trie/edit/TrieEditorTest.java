package dev.prefixd.server.trie.edit;

import static dev.prefixd.server.trie.TestLeaves.assertHolds;
import static dev.prefixd.server.trie.TestLeaves.describe;
import static dev.prefixd.server.trie.TestLeaves.open;
import static dev.prefixd.server.trie.TestLeaves.pack;
import static dev.prefixd.server.trie.TestLeaves.randomLeaf;
import static dev.prefixd.server.trie.TestLeaves.randomModel;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.trie.Arena;
import dev.prefixd.server.trie.Bytes;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Shortcuts;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.TieOrder;
import dev.prefixd.server.trie.Trie;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Edits, repacks and copies against a sorted map. */
class TrieEditorTest {
  /** Ranks ties by the second half of a key, which has nothing to do with key order. */
  private static final TieOrder BY_SECOND_HALF =
      key -> com.google.common.primitives.Bytes.indexOf(key, Trie.END) / 2;

  @AfterEach
  void restoreShortcuts() {
    Shortcuts.enable(true);
  }

  @ParameterizedTest
  @CsvSource({"0,false", "1,true", "40,false", "40,true", "900,false", "900,true"})
  void everyVersionKeepsItsContents(int size, boolean tieOrder) throws IOException {
    Random random = new Random(size);
    NavigableMap<byte[], Leaf> packed = randomModel(random, size);
    Trie base = write(empty(tieOrder), List.copyOf(packed.values()));
    NavigableMap<byte[], Leaf> model = new TreeMap<>(packed);
    Arena arena = new Arena(base.bytes());
    Map<Trie, NavigableMap<byte[], Leaf>> versions = new LinkedHashMap<>();
    Trie trie = base;
    for (int version = 0; version < 60; version++) {
      List<Leaf> changes = changes(random, model, 1 + random.nextInt(12), version);
      trie = TrieEditor.edit(trie, changes, arena);
      if (version % 20 == 10) {
        arena = new Arena(base.bytes());
        trie = TrieEditor.repack(trie, arena);
      }
      if (version % 6 == 0) {
        versions.put(trie, new TreeMap<>(model));
      }
    }

    versions.forEach((version, contents) -> assertHolds(version, contents, random));
    assertThat(describe(TrieDiff.between(base, trie))).isEqualTo(describe(diff(packed, model)));
    assertHolds(write(trie, changes(random, model, 20, 30)), model, random);
  }

  @Test
  void aNewWeightLeavesTheValueInTheBase() throws IOException {
    byte[] key = {7, Trie.END};
    byte[] value = new byte[100_000];
    Trie base = open(pack(List.of(new Leaf(key, 1, value))));
    Leaf clicked = new Leaf(key, 2, value);
    Arena arena = new Arena(base.bytes());
    Arena next = new Arena(base.bytes());

    Trie repacked = TrieEditor.repack(TrieEditor.edit(base, List.of(clicked), arena), next);

    assertThat(arena.size() + next.size()).isLessThan(value.length / 10);
    assertThat(repacked.find(key)).matches(clicked::sameAs);
    assertThat(write(repacked, List.of()).find(key)).matches(clicked::sameAs);
  }

  @Test
  void aCopyWithChangesIsByteForByteWhatAFreshWriteGives() throws IOException {
    Random random = new Random(4);
    NavigableMap<byte[], Leaf> model = randomModel(random, 5000);
    Trie base = open(pack(model.values()));

    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    write(base, changes(random, model, 30, 30))
        .bytes()
        .writeTo(copy, 0, pack(model.values()).length);

    assertThat(copy.toByteArray()).isEqualTo(pack(model.values()));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 1000})
  void aPatchGivesWhatThePlainEditDoes(int weights) throws IOException {
    Random random = new Random(weights);
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    Trie trie = empty(false);
    Arena arena = new Arena(trie.bytes());
    int patched = 0;
    for (int i = 0; i < 4000; i++) {
      byte[] key = randomLeaf(random).key();
      Leaf change =
          random.nextInt(3) == 0
              ? Leaf.deletion(key)
              : new Leaf(key, random.nextInt(weights) * 99.0, new byte[random.nextInt(2)]);
      model.compute(key, (same, before) -> change.isDeletion() ? null : change);
      patched += new BlockPatch(trie, key).levels() > 0 ? 1 : 0;
      Shortcuts.enable(i % 7 != 0);
      trie = TrieEditor.edit(trie, List.of(change), arena);
      if (i % 200 == 0) {
        assertHolds(trie, model, random);
      }
    }

    assertHolds(trie, model, random);
    assertThat(patched).isGreaterThan(1000);
  }

  @Test
  void anArenaHoldsBlocksAndValuesLargerThanItsChunks() throws IOException {
    Random random = new Random(8);
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    Trie trie = empty(false);
    Arena arena = new Arena(trie.bytes());
    for (int first = 2; first < 30; first++) {
      byte[] key = new byte[15_000];
      key[0] = (byte) first;
      key[key.length - 1] = Trie.END;
      Leaf leaf = new Leaf(key, first, new byte[first % 14 == 0 ? 300_000 : 0]);
      model.put(key, leaf);
      trie = TrieEditor.edit(trie, List.of(leaf), arena);
    }

    assertHolds(trie, model, random);
  }

  @Test
  void aLargeArenaGoesOnInChunksThatSpanManyPositions() throws IOException {
    Random random = new Random(9);
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    Trie trie = empty(false);
    long before = 64 << 20;
    Arena arena = new Arena(trie.bytes(), before);
    while (arena.size() - before < 5 << 20) {
      trie = TrieEditor.edit(trie, changes(random, model, 1 + random.nextInt(3), 30), arena);
    }

    assertThat(arena.size() - before).as("two large chunks").isGreaterThan(7 << 20);
    assertHolds(trie, model, random);
  }

  /** Makes random changes to a model, of which about so many in 80 are deletions. */
  private static List<Leaf> changes(
      Random random, NavigableMap<byte[], Leaf> model, int count, int deletions) {
    List<Leaf> changes = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Leaf leaf = randomLeaf(random);
      if (random.nextInt(80) < deletions) {
        byte[] key = Objects.requireNonNullElse(model.ceilingKey(leaf.key()), leaf.key());
        changes.add(Leaf.deletion(key));
        model.remove(key);
      } else {
        changes.add(leaf);
        model.put(leaf.key(), leaf);
      }
    }
    return LeafScan.sorted(changes);
  }

  private static List<Leaf> diff(Map<byte[], Leaf> before, Map<byte[], Leaf> after) {
    List<Leaf> changes = new ArrayList<>();
    before.keySet().stream()
        .filter(key -> !after.containsKey(key))
        .map(Leaf::deletion)
        .forEach(changes::add);
    after.values().stream()
        .filter(leaf -> !leaf.sameAs(before.getOrDefault(leaf.key(), Leaf.deletion(leaf.key()))))
        .forEach(changes::add);
    return LeafScan.sorted(changes);
  }

  private static Trie empty(boolean tieOrder) {
    return new Trie(Bytes.EMPTY, Trie.Root.EMPTY, tieOrder ? BY_SECOND_HALF : null);
  }

  private static Trie write(Trie from, List<Leaf> changes) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamSink out = new StreamSink(bytes);
    TrieEditor.write(from, LeafScan.of(changes), TrieEditor.Listener.NONE, out);
    out.flush();
    Trie written = open(bytes.toByteArray());
    return new Trie(written.bytes(), written.root(), from.ties());
  }
}
