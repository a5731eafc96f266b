package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.TestLeaves.WEIGHTS;
import static dev.prefixd.server.trie.TestLeaves.assertHolds;
import static dev.prefixd.server.trie.TestLeaves.describe;
import static dev.prefixd.server.trie.TestLeaves.open;
import static dev.prefixd.server.trie.TestLeaves.pack;
import static dev.prefixd.server.trie.TestLeaves.randomLeaf;
import static dev.prefixd.server.trie.TestLeaves.randomModel;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.MergedScan;
import dev.prefixd.server.trie.edit.SortBuffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The trie, the sort and the merge against a sorted map. */
class TrieTest {
  private static final Comparator<Leaf> BY_RANK =
      (a, b) -> Leaf.compareRank(a.weight(), a.key(), b.weight(), b.key());

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 30, 700, 6000})
  void aPackedTrieHoldsWhatWasWritten(int size) throws IOException {
    Random random = new Random(size);
    NavigableMap<byte[], Leaf> model = randomModel(random, size);
    byte[] bytes = pack(model.values());

    Trie trie = open(bytes);

    assertHolds(trie, model, random);
  }

  @Test
  void aPackedTrieReadsAcrossWindows() throws IOException {
    Random random = new Random(1);
    NavigableMap<byte[], Leaf> model = randomModel(random, 12_000);
    byte[] bytes = pack(model.values());
    int shift = 15;
    assertThat(bytes.length).isGreaterThan(3 << shift);

    Bytes windowed =
        Bytes.of(bytes.length, (at, size) -> ByteBuffer.wrap(bytes, (int) at, size).slice(), shift);

    assertHolds(open(windowed), model, random);
    ByteArrayOutputStream copy = new ByteArrayOutputStream();
    windowed.writeTo(copy, 0, bytes.length);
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

    assertHolds(open(bytes), model, random);
  }

  @Test
  void aRankingWhoseQueueOverflowsStillOffersEveryLeafOnce() throws IOException {
    Random random = new Random(2);
    List<Leaf> leaves = new ArrayList<>();
    for (int i = 0; i < 150_000; i++) {
      byte[] key = ("%06d".formatted(i) + (char) Trie.END).getBytes(StandardCharsets.UTF_8);
      leaves.add(new Leaf(key, random.nextInt(1000), Leaf.NO_VALUE));
    }

    List<Leaf> offered = TestLeaves.ranked(open(pack(leaves)));

    assertThat(offered).hasSameSizeAs(leaves);
    assertThat(describe(LeafScan.sorted(offered)).equals(describe(leaves))).isTrue();
    assertThat(
            IntStream.range(1, offered.size())
                .anyMatch(i -> offered.get(i).weight() > offered.get(i - 1).weight()))
        .as("some came out of order")
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 120_000})
  void aRankingOfTwoSubtreesSkipsJustWhatItsJudgeSays(int groups) throws IOException {
    Random random = new Random(3);
    int shared = 25;
    List<Leaf> leaves = new ArrayList<>();
    List<Leaf> bestOfEach = new ArrayList<>();
    for (int group = 0; group < groups; group++) {
      // The paths span several longs, and the larger number of groups overflows the queue.
      String start = "%c a long path %06d then".formatted("ab".charAt(group % 2), group);
      List<Leaf> members = new ArrayList<>();
      for (int member = random.nextInt(3); member >= 0; member--) {
        byte[] key = (start + member + (char) Trie.END).getBytes(StandardCharsets.UTF_8);
        members.add(new Leaf(key, random.nextInt(50), Leaf.NO_VALUE));
      }
      leaves.addAll(members);
      bestOfEach.add(Collections.min(members, BY_RANK));
    }
    Trie trie = open(pack(LeafScan.sorted(leaves)));

    List<Leaf> offered = TestLeaves.ranked(trie, shared, new byte[] {'a'}, new byte[] {'b', ' '});

    bestOfEach.sort(BY_RANK);
    assertThat(describe(offered.subList(0, 500))).isEqualTo(describe(bestOfEach.subList(0, 500)));
    offered.sort(BY_RANK);
    assertThat(describe(offered).equals(describe(bestOfEach))).isTrue();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1, 0.1, -3, 131_071, 1e6, 1e300, -1e300, Double.MIN_VALUE})
  void weightsThatDifferInTheirLastBitsComeInRankOrder(double weight) throws IOException {
    Random random = new Random(5);
    double[] weights = {Math.nextDown(weight) + 0.0, weight, Math.nextUp(weight), weight + 1};
    List<Leaf> leaves = new ArrayList<>();
    for (int i = 0; i < 6_000; i++) {
      byte[] key = (Integer.toBinaryString(i) + (char) Trie.END).getBytes(StandardCharsets.UTF_8);
      leaves.add(new Leaf(key, weights[random.nextInt(weights.length)], Leaf.NO_VALUE));
    }

    List<Leaf> offered = TestLeaves.ranked(open(pack(LeafScan.sorted(leaves))));

    leaves.sort(BY_RANK);
    assertThat(describe(offered)).isEqualTo(describe(leaves));
  }

  @Test
  void theWriterRefusesKeysOutOfOrder() {
    Leaf a = new Leaf(new byte[] {'a', Trie.END}, 0, Leaf.NO_VALUE);
    Leaf b = new Leaf(new byte[] {'b', Trie.END}, 0, Leaf.NO_VALUE);

    assertThatThrownBy(() -> pack(List.of(b, a))).hasMessage("keys must ascend");
    assertThatThrownBy(() -> pack(List.of(a, a))).hasMessage("keys must ascend");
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
}
