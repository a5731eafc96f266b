package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.TestLeaves.WEIGHTS;
import static dev.prefixd.server.trie.TestLeaves.describe;
import static dev.prefixd.server.trie.TestLeaves.pack;
import static dev.prefixd.server.trie.TestLeaves.randomLeaf;
import static dev.prefixd.server.trie.TestLeaves.randomModel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Both tries, the sort and the merge against a sorted map. */
class TrieTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 30, 700, 6000})
  void aPackedTrieHoldsWhatWasWritten(int size) throws IOException {
    Random random = new Random(size);
    NavigableMap<byte[], Leaf> model = randomModel(random, size);
    byte[] bytes = pack(model.values());

    PackedTrie trie = PackedTrie.open(Bytes.of(bytes), 0, bytes.length);

    assertHolds(trie, model, random);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 500})
  void theLeavesThatArePointedToAreFoundByOrdinal(int oneIn) throws IOException {
    Random random = new Random(oneIn);
    NavigableMap<byte[], Leaf> model = randomModel(random, 6000);
    List<Leaf> leaves = List.copyOf(model.values());
    byte[] bytes = pack(leaves, ordinal -> ordinal % oneIn == 0);

    PackedTrie trie = PackedTrie.open(Bytes.of(bytes), 0, bytes.length);

    assertHolds(trie, model, random);
    for (int ordinal = 0; ordinal < leaves.size(); ordinal += oneIn) {
      assertThat(describe(trie.select(ordinal))).isEqualTo(describe(leaves.get(ordinal)));
    }
    assertThat(bytes.length).isGreaterThan(pack(leaves).length);
  }

  @Test
  void aPackedTrieReadsAcrossSegments() throws IOException {
    Random random = new Random(1);
    NavigableMap<byte[], Leaf> model = randomModel(random, 12_000);
    byte[] bytes = pack(model.values());
    int shift = 15;
    assertThat(bytes.length).isGreaterThan(3 << shift);

    Bytes segmented =
        Bytes.of(bytes.length, (at, size) -> ByteBuffer.wrap(bytes, (int) at, size).slice(), shift);

    assertHolds(PackedTrie.open(segmented, 0, bytes.length), model, random);
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    segmented.writeTo(copy, 0, bytes.length);
    assertThat(copy.toByteArray()).isEqualTo(bytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 250, 260, 3000})
  void aBlockMayBeTooWideOrTooLongForADirectory(int labelLength) throws IOException {
    Random random = new Random(labelLength);
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    for (int first = labelLength == 0 ? 0 : 2; first < 256; first++) {
      byte[] key = new byte[first == Trie.END ? 1 : 2 + labelLength];
      key[0] = (byte) first;
      key[key.length - 1] = Trie.END;
      model.put(key, new Leaf(key, WEIGHTS[random.nextInt(WEIGHTS.length)], Leaf.NO_VALUE));
    }
    byte[] bytes = pack(model.values());

    assertHolds(PackedTrie.open(Bytes.of(bytes), 0, bytes.length), model, random);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10, 64})
  void aShortRankingOfWholeWeightsYieldsAllThatWasAskedFor(int leaves) throws IOException {
    Random random = new Random(leaves);
    List<Leaf> model =
        randomModel(random, 3000).keySet().stream()
            .map(key -> new Leaf(key, random.nextInt(200), Leaf.NO_VALUE))
            .toList();
    byte[] bytes = pack(model);
    RankedLeaves ranked = PackedTrie.open(Bytes.of(bytes), 0, bytes.length).ranked(leaves);

    for (Leaf expected : model.stream().sorted(Leaf::compareRank).limit(leaves).toList()) {
      assertThat(ranked.next(Double.NEGATIVE_INFINITY)).isTrue();
      assertThat(ranked.key()).isEqualTo(expected.key());
    }
  }

  @Test
  void theWriterRefusesKeysOutOfOrder() {
    Leaf a = new Leaf(new byte[] {'a', Trie.END}, 0, Leaf.NO_VALUE);
    Leaf b = new Leaf(new byte[] {'b', Trie.END}, 0, Leaf.NO_VALUE);

    assertThatThrownBy(() -> pack(List.of(b, a))).hasMessage("keys must ascend");
    assertThatThrownBy(() -> pack(List.of(a, a))).hasMessage("keys must ascend");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void everyVersionOfAMutableTrieKeepsItsContents(int seed) {
    Random random = new Random(seed);
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    List<MutableTrie> versions = new ArrayList<>(List.of(MutableTrie.EMPTY));
    List<NavigableMap<byte[], Leaf>> models = new ArrayList<>(List.of(new TreeMap<>(model)));
    for (int version = 0; version < 80; version++) {
      MutableTrie.Editor editor = versions.get(version).edit();
      for (int left = random.nextInt(12); left >= 0; left--) {
        Leaf leaf = randomLeaf(random);
        byte[] existing = model.ceilingKey(leaf.key());
        if (random.nextInt(80) < version) {
          byte[] key = existing == null ? leaf.key() : existing;
          editor.remove(key);
          model.remove(key);
        } else {
          editor.put(leaf.key(), new PendingLeaf(leaf, false, 0), 1);
          model.put(leaf.key(), leaf);
        }
      }
      versions.add(editor.publish());
      models.add(new TreeMap<>(model));
    }

    for (int version = 0; version < versions.size(); version++) {
      assertHolds(versions.get(version), models.get(version), random);
    }
  }

  @Test
  void aFilterPassesItsKeysAndFewOthers() throws IOException {
    NavigableMap<byte[], Leaf> model = randomModel(new Random(9), 4000);
    List<Leaf> absent = new ArrayList<>();
    for (int i = 0; i < 2000; i++) {
      absent.add(model.pollLastEntry().getValue());
    }
    byte[] bytes = pack(model.values());

    KeyFilter filter = new KeyFilter(PackedTrie.open(Bytes.of(bytes), 0, bytes.length), 2000);

    assertThat(model.keySet()).allMatch(filter::mayContain);
    assertThat(absent.stream().filter(leaf -> filter.mayContain(leaf.key()))).hasSizeLessThan(60);
    assertThat(filter.isCrowded()).isFalse();
    absent.forEach(leaf -> filter.add(leaf.key(), leaf.key().length));
    assertThat(filter.isCrowded()).isTrue();
  }

  @Test
  void aSortKeepsTheLastOfEachKey() {
    Random random = new Random(7);
    SortBuffer buffer = new SortBuffer(1 << 20);
    for (int run = 0; run < 3; run++) {
      NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
      for (int i = 0; !buffer.isFull(); i++) {
        Leaf leaf = randomLeaf(random);
        // A value that outgrows the pages of the run before.
        leaf = i == 50 ? new Leaf(leaf.key(), 1, new byte[run * 150_000]) : leaf;
        buffer.add(leaf.key(), leaf.weight(), leaf.value());
        model.put(leaf.key(), leaf);
      }

      assertThat(model).hasSizeGreaterThan(1000);
      assertThat(describe(buffer.sort())).isEqualTo(describe(model.values()));
      buffer.clear();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theUppermostScanWinsAMerge(boolean descending) {
    Random random = new Random(3);
    NavigableMap<byte[], Leaf> merged = new TreeMap<>(Arrays::compareUnsigned);
    List<Scan> scans = new ArrayList<>();
    for (int size : new int[] {0, 40, 900, 0, 5, 300}) {
      NavigableMap<byte[], Leaf> layer = randomModel(random, size);
      layer.forEach(merged::putIfAbsent);
      scans.add(LeafScan.of(List.copyOf((descending ? layer.descendingMap() : layer).values())));
    }

    assertThat(describe(MergedScan.of(scans, descending)))
        .isEqualTo(describe((descending ? merged.descendingMap() : merged).values()));
  }

  private static void assertHolds(Trie trie, NavigableMap<byte[], Leaf> model, Random random) {
    TrieAudit.check(trie);
    assertThat(trie.count()).isEqualTo(model.size());
    assertThat(describe(trie.scan())).isEqualTo(describe(model.values()));
    for (int i = 0; i < 100; i++) {
      byte[] key = randomLeaf(random).key();
      assertThat(describe(trie.find(key))).isEqualTo(describe(model.get(key)));
    }
    if (!trie.isEmpty()) {
      assertRanks(trie, describe(model.values().stream().sorted(Leaf::compareRank).toList()));
    }
  }

  /** A ranking may give up, but only after a true start of the order, and must say so. */
  private static void assertRanks(Trie trie, List<String> expected) {
    for (int leaves : new int[] {1, 2, 3, 10, 63, 64, 65, Integer.MAX_VALUE}) {
      List<Leaf> taken = new ArrayList<>();
      RankedLeaves ranked = trie.ranked(leaves);
      while (ranked.next(Double.NEGATIVE_INFINITY)) {
        taken.add(ranked.leaf(trie));
      }
      boolean mayGiveUp = leaves <= RankedLeaves.FEW && ranked.gaveUp();
      assertThat(describe(taken))
          .isNotEmpty()
          .isEqualTo(mayGiveUp ? expected.subList(0, taken.size()) : expected);
    }
  }
}
