package dev.prefixd.server.trie;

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
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A trie, its pointers and their rank table against sorted maps. */
class RankTableTest {
  private static final int ONE_SEGMENT = 30;

  private final Random random = new Random(4);

  /** The sizes fall on both sides of where the pyramid gains a level. */
  @ParameterizedTest
  @CsvSource({"1,0", "1,7", "8,0", "8,1", "40,24", "40,25", "3,600", "500,12", "3000,1097"})
  void theBestUnderPrefixesAreThoseOfAScan(int entries, int pointers) throws IOException {
    new Tries(randomModel(random, entries).values(), pointers, ONE_SEGMENT).check();
  }

  @Test
  void itReadsAcrossSegments() throws IOException {
    new Tries(randomModel(random, 6000).values(), 6000, 15).check();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3000})
  void aBlockMayBeTooWideOrTooLongForADirectory(int labelLength) throws IOException {
    List<Leaf> leaves = new ArrayList<>();
    for (int last = labelLength == 0 ? 0 : 2; last < 256; last++) {
      // Below a path that is too long for a one-byte length.
      byte[] key = new byte[200 + (last == Trie.END ? 1 : 2 + labelLength)];
      key[200] = (byte) last;
      key[key.length - 1] = Trie.END;
      leaves.add(new Leaf(key, random.nextInt(9), Leaf.NO_VALUE));
    }

    Tries tries = new Tries(leaves, 100, ONE_SEGMENT);

    tries.check();
    for (Leaf leaf : leaves.subList(2, leaves.size())) {
      tries.check(List.of(Arrays.copyOf(leaf.key(), 201)), List.of(), 2);
    }
  }

  @Test
  void theWorkFollowsTheResultsAndIsReported() throws IOException {
    RankTable.Matches all =
        new Tries(randomModel(random, 20_000).values(), 0, ONE_SEGMENT).table.newMatches();
    all.addEntries(Leaf.NO_VALUE);
    AtomicInteger steps = new AtomicInteger();

    assertThat(all.best(10, steps::addAndGet)).hasSize(10);

    assertThat(steps).hasValueBetween(11, 100);
  }

  @Test
  void aDamagedFooterIsNamed() throws IOException {
    Tries tries = new Tries(randomModel(random, 100).values(), 10, ONE_SEGMENT);
    long end = tries.bytes.length();

    assertThatThrownBy(() -> tries.open(0, end - 4))
        .hasMessage("the footer of a rank table is damaged");
    assertThatThrownBy(() -> tries.open(end - 99, end))
        .hasMessageStartingWith("a rank table cannot lie from byte");
  }

  private final class Tries {
    final List<Leaf> entries;
    final NavigableMap<byte[], Integer> targets = new TreeMap<>(Arrays::compareUnsigned);
    final Bytes bytes;
    final PackedTrie primary;
    final PackedTrie secondary;
    final RankTable table;

    Tries(Collection<Leaf> sorted, int pointers, int segmentShift) throws IOException {
      entries = List.copyOf(sorted);
      while (targets.size() < pointers) {
        targets.put(randomLeaf(random).key(), random.nextInt(entries.size()));
      }
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      out.write(pack(entries, ordinal -> true));
      int primaryEnd = out.size();
      PackedWriter writer = PackedWriter.ofPointers(out, entries.size());
      for (Map.Entry<byte[], Integer> pointer : targets.entrySet()) {
        double weight = entries.get(pointer.getValue()).weight();
        writer.addPointer(pointer.getKey(), pointer.getKey().length, weight, pointer.getValue());
      }
      long secondaryEnd = primaryEnd + writer.finish();
      Bytes tries = segmented(out.toByteArray(), segmentShift);
      RankTableWriter.write(
          PackedTrie.open(tries, 0, primaryEnd),
          PackedTrie.open(tries, primaryEnd, secondaryEnd),
          out,
          new HeapScratch());
      bytes = segmented(out.toByteArray(), segmentShift);
      primary = PackedTrie.open(bytes, 0, primaryEnd);
      secondary = PackedTrie.open(bytes, primaryEnd, secondaryEnd);
      table = open(secondaryEnd, bytes.length());
    }

    /** The usual scope is one that some of the prefixes asked start with, and most do not. */
    RankTable open(long start, long end) throws IOException {
      byte[] scope = targets.isEmpty() ? Leaf.NO_VALUE : Arrays.copyOf(targets.lastKey(), 1);
      return RankTable.open(bytes, start, end, primary, secondary, scope);
    }

    void check() {
      TrieAudit.checkPointers(secondary, primary);
      check(List.of(Leaf.NO_VALUE), List.of(), entries.size() + 1);
      for (int i = 0; i < 300; i++) {
        check(prefixes(random.nextInt(2)), prefixes(random.nextInt(4)), 1 + random.nextInt(20));
      }
      if (!targets.isEmpty()) {
        checkPointersRankAsTheirTargets();
      }
    }

    void check(List<byte[]> ofEntries, List<byte[]> ofPointers, int leaves) {
      RankTable.Matches matches = table.newMatches();
      List<Leaf> expected = new ArrayList<>();
      for (byte[] prefix : ofEntries) {
        matches.addEntries(prefix);
        entries.stream().filter(leaf -> startsWith(leaf.key(), prefix)).forEach(expected::add);
      }
      for (byte[] prefix : ofPointers) {
        List<byte[]> keys = targets.keySet().stream().filter(k -> startsWith(k, prefix)).toList();
        assertThat(matches.addPointers(prefix)).isEqualTo(!keys.isEmpty());
        keys.forEach(key -> expected.add(entries.get(targets.get(key))));
      }
      assertThat(describe(List.of(matches.best(leaves, steps -> {}))))
          .isEqualTo(
              describe(
                  expected.stream().distinct().sorted(Leaf::compareRank).limit(leaves).toList()));
    }

    private void checkPointersRankAsTheirTargets() {
      List<String> expected =
          describe(targets.values().stream().map(entries::get).sorted(Leaf::compareRank).toList());
      for (int leaves : new int[] {1, 10, 64, Integer.MAX_VALUE}) {
        List<Leaf> taken = new ArrayList<>();
        RankedLeaves ranked = secondary.ranked(leaves);
        while (ranked.next(Double.NEGATIVE_INFINITY)) {
          taken.add(ranked.leaf(primary));
        }
        assertThat(describe(taken))
            .isNotEmpty()
            .isEqualTo(ranked.gaveUp() ? expected.subList(0, taken.size()) : expected);
      }
    }

    private List<byte[]> prefixes(int count) {
      return IntStream.range(0, count)
          .mapToObj(i -> randomLeaf(random).key())
          .map(key -> Arrays.copyOf(key, random.nextInt(key.length)))
          .toList();
    }
  }

  private static boolean startsWith(byte[] key, byte[] prefix) {
    return key.length > prefix.length
        && Arrays.equals(key, 0, prefix.length, prefix, 0, prefix.length);
  }

  private static Bytes segmented(byte[] bytes, int shift) throws IOException {
    return Bytes.of(
        bytes.length, (at, size) -> ByteBuffer.wrap(bytes, (int) at, size).slice(), shift);
  }

  private static final class HeapScratch implements Scratch {
    @Override
    public Sorter newSorter() {
      SortBuffer buffer = new SortBuffer(Integer.MAX_VALUE);
      return new Sorter() {
        @Override
        public void add(Leaf leaf) {
          buffer.add(leaf.key(), leaf.weight(), leaf.value());
        }

        @Override
        public Scan sorted() {
          return buffer.sort();
        }
      };
    }

    @Override
    public Bytes keep(Contents contents) throws IOException {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      contents.writeTo(out);
      return Bytes.of(out.toByteArray());
    }
  }
}
