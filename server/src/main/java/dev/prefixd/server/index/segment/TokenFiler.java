package dev.prefixd.server.index.segment;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gathers the lists and drafts the rows of a run of a segment's entries. Not thread-safe. */
final class TokenFiler implements Analyzer.Sink, AutoCloseable {
  final ListSorter lists;
  final RowWriter rows;

  private final Analyzer analyzer;
  private final Repeats.Finder repeats;
  private final @Nullable WordCounts counts;

  /** Gives each entry's words to any counts, which stay the caller's. */
  TokenFiler(Analyzer analyzer, Workspace work, @Nullable WordCounts counts) throws IOException {
    this.analyzer = analyzer;
    this.counts = counts;
    rows = new RowWriter(work.blobs());
    lists = new ListSorter(work.blobs(), work.sortBytes());
    repeats = new Repeats.Finder(work.sortBytes());
  }

  /** Takes the next entry of the run. */
  void file(int number, RankedEntry ranked) throws IOException {
    Entry entry = EntryLeaves.decode(ranked.searched());
    lists.beginEntry(number);
    rows.beginRow(analyzer.rankOf(entry.weight()), ranked.penalty(), entry.location());
    fileNamesAndTags(entry, ranked.searched().key());
    repeats.forEachToken(entry, ranked.searched().value(), lists::add);
    if (counts != null) {
      counts.beginEntry(1);
    }
    analyzer.analyze(entry, ranked.penalty(), this);
    flushIfFull();
  }

  @Override
  public void token(String token) {
    lists.add(token);
  }

  @Override
  public void text(Analyzer.Text text) throws IOException {
    rows.add(text, lists);
    if (counts != null) {
      counts.text(text);
    }
    flushIfFull();
  }

  @Override
  public void close() throws IOException {
    lists.close();
    rows.close();
  }

  private void fileNamesAndTags(Entry entry, byte[] key) throws IOException {
    lists.addRare(Tokens.of(Tokens.NAME, KeyText.decode(key, 0, KeyText.end(key, 0))));
    for (String alias : entry.aliases()) {
      lists.addRare(Tokens.of(Tokens.NAME, Folding.WORDS.key(alias)));
    }
    entry.tags().forEach(tag -> lists.add(Tokens.of(Tokens.TAG, tag)));
  }

  private void flushIfFull() throws IOException {
    if (lists.flushIfFull()) {
      rows.forgetNumbers();
    }
  }
}
