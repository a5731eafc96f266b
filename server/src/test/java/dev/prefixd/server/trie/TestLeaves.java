package dev.prefixd.server.trie;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.trie.rank.BestFirst;
import dev.prefixd.server.trie.rank.BestFirst.Wanted;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;

/** Random leaves, with the keys and weights that take each kind of record. */
public final class TestLeaves {
  private static final byte[] ALPHABET = {0, 2, 'a', 'b', 'c', (byte) 0x80, (byte) 0xFF};
  static final double[] WEIGHTS = {
    0, 1, 1, 1, 255, 256, 65535, 65536, -3, 0.5, 0.1, Math.nextUp(1.0), Math.nextDown(-3.0), 1e300
  };

  private TestLeaves() {}

  public static byte[] pack(Collection<Leaf> leaves) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamSink out = new StreamSink(bytes);
    TrieWriter writer = new TrieWriter(out);
    for (Leaf leaf : leaves) {
      writer.add(leaf.key(), leaf.key().length, leaf.weight(), leaf.value());
    }
    writer.finish().writeTo(out);
    out.flush();
    return bytes.toByteArray();
  }

  public static Trie open(byte[] packed) throws IOException {
    return open(Bytes.of(packed));
  }

  static Trie open(Bytes bytes) throws IOException {
    return new Trie(bytes, Trie.Root.before(bytes, bytes.length()), null);
  }

  public static void assertHolds(Trie trie, NavigableMap<byte[], Leaf> model, Random random) {
    TrieAudit.check(trie);
    assertThat(trie.count()).isEqualTo(model.size());
    for (boolean shortcuts : List.of(false, true)) {
      Shortcuts.enable(shortcuts);
      assertThat(describe(trie.scan())).isEqualTo(describe(model.values()));
    }
    for (int i = 0; i < 100; i++) {
      byte[] key = randomLeaf(random).key();
      assertThat(describe(trie.find(key))).isEqualTo(describe(model.get(key)));
    }
    List<Leaf> sorted = new ArrayList<>(model.values());
    sorted.sort(
        (a, b) ->
            Leaf.compareRank(
                a.weight(),
                TrieAudit.tieOf(trie, a.key()),
                b.weight(),
                TrieAudit.tieOf(trie, b.key())));
    assertThat(ranks(trie, ranked(trie))).isEqualTo(ranks(trie, sorted));
  }

  /** Every leaf, in the order in which it is offered. */
  static List<Leaf> ranked(Trie trie) {
    return ranked(trie, 0, Leaf.NO_VALUE);
  }

  /**
   * The leaves below some prefixes that a judge is offered. Unless the length is 0, it wants one of
   * each group.
   */
  static List<Leaf> ranked(Trie trie, int groupLength, byte[]... prefixes) {
    List<Leaf> offered = new ArrayList<>();
    BestFirst ranking = new BestFirst();
    BestFirst.Judge judge =
        new BestFirst.Judge() {
          @Override
          public double floor() {
            return Double.NEGATIVE_INFINITY;
          }

          @Override
          public Trie trie() {
            return trie;
          }

          @Override
          public int skipped() {
            return 0;
          }

          @Override
          public Wanted offer(byte[] keys, int from, int to, double weight, byte[] value) {
            offered.add(new Leaf(Arrays.copyOfRange(keys, from, to), weight, value));
            return groupLength == 0 ? Wanted.ANY : Wanted.OTHER_GROUPS;
          }

          @Override
          public int groupLength() {
            return groupLength;
          }
        };
    for (byte[] prefix : prefixes) {
      Descent descent = new Descent(trie);
      if (descent.follow(prefix, 0, prefix.length)) {
        ranking.add(judge, descent, prefix);
      }
    }
    ranking.run();
    return offered;
  }

  /** Leaves with one weight and one tie have no order among them. */
  private static List<String> ranks(Trie trie, List<Leaf> leaves) {
    return describe(
        leaves.stream()
            .map(
                leaf ->
                    new Leaf(
                        TrieAudit.tieOf(trie, leaf.key()),
                        leaf.weight(),
                        trie.ties() == null ? leaf.value() : Leaf.NO_VALUE))
            .toList());
  }

  public static NavigableMap<byte[], Leaf> randomModel(Random random, int size) {
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    while (model.size() < size) {
      Leaf leaf = randomLeaf(random);
      model.put(leaf.key(), leaf);
    }
    return model;
  }

  public static Leaf randomLeaf(Random random) {
    byte[] key = new byte[1 + random.nextInt(random.nextInt(20) == 0 ? 200 : 8)];
    int letters = 1 + random.nextInt(ALPHABET.length);
    for (int i = 0; i < key.length; i++) {
      key[i] = ALPHABET[random.nextInt(letters)];
    }
    key[key.length - 1] = Trie.END;
    byte[] value = new byte[random.nextInt(6) == 0 ? random.nextInt(150) : 0];
    random.nextBytes(value);
    return new Leaf(key, WEIGHTS[random.nextInt(WEIGHTS.length)], value);
  }

  public static List<String> describe(Scan scan) {
    List<String> leaves = new ArrayList<>();
    while (scan.next()) {
      leaves.add(describe(scan.leaf()));
    }
    return leaves;
  }

  public static List<String> describe(Collection<Leaf> leaves) {
    return leaves.stream().map(TestLeaves::describe).toList();
  }

  static String describe(Leaf leaf) {
    HexFormat hex = HexFormat.of();
    return leaf == null
        ? "none"
        : hex.formatHex(leaf.key()) + " " + leaf.weight() + " " + hex.formatHex(leaf.value());
  }
}
