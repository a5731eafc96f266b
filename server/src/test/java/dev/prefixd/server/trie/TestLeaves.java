package dev.prefixd.server.trie;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.function.IntPredicate;

/** Random leaves, with the keys and weights that take each kind of record. */
final class TestLeaves {
  private static final byte[] ALPHABET = {0, 2, 'a', 'b', 'c', (byte) 0x80, (byte) 0xFF};
  static final double[] WEIGHTS = {
    0, 1, 1, 1, 255, 256, 65535, 65536, -3, 0.5, 0.1, Math.nextUp(1.0), Math.nextDown(-3.0), 1e300
  };

  private TestLeaves() {}

  static byte[] pack(Collection<Leaf> leaves) throws IOException {
    return pack(leaves, ordinal -> false);
  }

  static byte[] pack(Collection<Leaf> leaves, IntPredicate pointedTo) throws IOException {
    int ordinal = 0;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    PackedWriter writer = new PackedWriter(out);
    for (Leaf leaf : leaves) {
      writer.add(leaf.key(), leaf.key().length, leaf.weight(), leaf.value());
      if (pointedTo.test(ordinal++)) {
        writer.markPointedTo();
      }
    }
    assertThat(writer.finish()).isEqualTo(out.size());
    return out.toByteArray();
  }

  static NavigableMap<byte[], Leaf> randomModel(Random random, int size) {
    NavigableMap<byte[], Leaf> model = new TreeMap<>(Arrays::compareUnsigned);
    while (model.size() < size) {
      Leaf leaf = randomLeaf(random);
      model.put(leaf.key(), leaf);
    }
    return model;
  }

  static Leaf randomLeaf(Random random) {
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

  static List<String> describe(Scan scan) {
    List<String> leaves = new ArrayList<>();
    while (scan.next()) {
      leaves.add(describe(scan.leaf()));
    }
    return leaves;
  }

  static List<String> describe(Collection<Leaf> leaves) {
    return leaves.stream().map(TestLeaves::describe).toList();
  }

  static String describe(Leaf leaf) {
    HexFormat hex = HexFormat.of();
    return leaf == null
        ? "none"
        : hex.formatHex(leaf.key()) + " " + leaf.weight() + " " + hex.formatHex(leaf.value());
  }
}
