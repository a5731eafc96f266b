package dev.prefixd.server.trie;

import static dev.prefixd.server.trie.Buffers.longAt;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The leaves below a branch.
 *
 * @param block the position of the branch's block
 * @param path holds the bytes that lead there in its first {@code depth}
 */
@SuppressWarnings("ArrayRecordComponent") // Neither compared nor changed.
public record Subtree(Bytes bytes, long block, double weight, long count, byte[] path, int depth) {
  private static final int USUAL_REST = 32;

  /**
   * The part of the best leaf's key that breaks ties.
   *
   * @param record that of the one edge of the block to look below, or {@link Records#NONE} for all
   */
  public byte[] bestKeyFrom(TieOrder order, int record) {
    byte[] key = Arrays.copyOf(path, depth + USUAL_REST);
    int length = depth;
    long position = block;
    long leaves = count;
    for (int at = record; ; at = Records.NONE) {
      ByteBuffer in = bytes.buffer(position);
      at = at == Records.NONE ? bestRecord(in, bytes.offset(position), leaves) : at;
      long head = longAt(in, at);
      int labelEnd = Records.labelEnd(in, at, head);
      key = Path.withRoom(key, length + labelEnd - at);
      length = Records.copyLabel(in, at, head, labelEnd, key, length);
      leaves = Records.count(in, head, labelEnd);
      if (leaves == 1) {
        key[length] = Trie.END;
        return Arrays.copyOfRange(key, order.start(key), length + 1);
      }
      position -= Records.offset(in, head, labelEnd);
    }
  }

  private static int bestRecord(ByteBuffer in, int start, long leaves) {
    int listed = Directory.listed(in, start, leaves);
    if (listed > 0) {
      return Directory.recordAt(in, start, listed, Directory.placeOfRank(in, start, listed, 0));
    }
    int at = Directory.recordsAt(start, 0, leaves);
    for (long head = longAt(in, at); !Records.inheritsWeight(head); head = longAt(in, at)) {
      at = Records.end(in, head, Records.labelEnd(in, at, head));
    }
    return at;
  }
}
