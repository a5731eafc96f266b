package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.edit.LeafScan;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/** Sums, in bounded memory, how some added and removed entries change a {@link Vocabulary}. */
final class WordCounts implements Analyzer.Sink, AutoCloseable {
  /** The heap that a word in {@link #recent} takes, besides its text. */
  private static final int BYTES_PER_WORD = 112;

  private final ExternalSorter pieces;
  private final int maxRecentBytes;
  private final Map<String, Count> recent = new HashMap<>();
  private long recentBytes;
  private int flushes;
  private long entry;
  private int sign;

  private static final class Count {
    int change;
    long lastEntry;
  }

  WordCounts(Workspace work) {
    maxRecentBytes = work.sortBytes() / 2;
    pieces = new ExternalSorter(work.blobs(), maxRecentBytes);
  }

  /** Says that the coming texts are those of one entry: 1 if it is added, -1 if it is removed. */
  void beginEntry(int newSign) throws IOException {
    // A word counts once for an entry, so an entry's words must stay together.
    if (recentBytes > maxRecentBytes) {
      flush();
    }
    entry++;
    sign = newSign;
  }

  /** Notes that one leaf takes the place of another. Either may be a deletion. */
  void change(Leaf old, Leaf now, Analyzer analyzer) throws IOException {
    if (!old.isDeletion()) {
      beginEntry(-1);
      analyzer.analyze(EntryLeaves.decode(old), 0, this);
    }
    if (!now.isDeletion()) {
      beginEntry(1);
      analyzer.analyze(EntryLeaves.decode(now), 0, this);
    }
  }

  @Override
  public void token(String token) {}

  @Override
  public void text(Analyzer.Text text) {
    for (Analyzer.Placed placed : text.tokens()) {
      int kind = placed.token().charAt(0);
      if (kind == Tokens.WORD || kind == Tokens.FIELD_WORD) {
        count(placed.token().substring(1));
      }
    }
  }

  /** Adds the counts of other entries, which were all added and none removed. */
  void addAll(WordCounts other) throws IOException {
    for (Scan words = other.appliedTo(Vocabulary.EMPTY); words.next(); ) {
      byte[] text = Arrays.copyOf(words.key(), words.keyLength() - 1);
      pieces.add(new Leaf(SortKeys.ofPiece(text, flushes), words.weight(), Leaf.NO_VALUE));
    }
    flushes++;
  }

  /** The puts and deletions that bring a vocabulary up to date. Good until this is closed. */
  Scan appliedTo(Vocabulary vocabulary) throws IOException {
    flush();
    Scan sorted = pieces.sorted();
    boolean[] more = {sorted.next()};
    return new LeafScan(
        () -> {
          if (!more[0]) {
            return null;
          }
          byte[] word = SortKeys.wholeOf(sorted);
          double count = Math.max(0, new Descent(vocabulary.trie()).find(word).weight());
          do {
            count += sorted.weight();
            more[0] = sorted.next();
          } while (more[0] && SortKeys.isPieceOf(word, sorted));
          return count == 0 ? Leaf.deletion(word) : new Leaf(word, count, Leaf.NO_VALUE);
        });
  }

  @Override
  public void close() {
    pieces.close();
  }

  private void count(String word) {
    Count count = recent.get(word);
    if (count == null) {
      count = new Count();
      recent.put(word, count);
      recentBytes += BYTES_PER_WORD + 2L * word.length();
    }
    count.change += count.lastEntry == entry ? 0 : sign;
    count.lastEntry = entry;
  }

  private void flush() throws IOException {
    for (Map.Entry<String, Count> word : recent.entrySet()) {
      if (word.getValue().change != 0) {
        byte[] key = SortKeys.ofPiece(KeyText.encode(word.getKey(), 0), flushes);
        pieces.add(new Leaf(key, word.getValue().change, Leaf.NO_VALUE));
      }
    }
    recent.clear();
    recentBytes = 0;
    flushes++;
  }
}
