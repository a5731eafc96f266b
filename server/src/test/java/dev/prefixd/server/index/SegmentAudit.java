package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.segment.Analyzer;
import dev.prefixd.server.index.segment.Postings;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.Segment;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.TrieAudit;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that an index's segments and vocabulary say just what its entries do. */
final class SegmentAudit {
  private SegmentAudit() {}

  static void check(Tries tries, Segments segments) throws IOException {
    Set<ByteBuffer> keys = new HashSet<>();
    List<Entry> entries = new ArrayList<>();
    for (Segment segment : segments.list()) {
      StoredSegment stored = segment.stored();
      TrieAudit.check(stored.dictionary());
      Map<String, List<Integer>> lists = new HashMap<>();
      double lastRank = Double.POSITIVE_INFINITY;
      Row row = stored.newRow();
      for (int number = 0; number < stored.size(); number++) {
        double filed = row.moveTo(number);
        assertThat(filed).as("rank order").isLessThanOrEqualTo(lastRank);
        lastRank = filed;
        if (!segment.exclusions(false).excludes(number)) {
          Leaf listed = segment.entry(number).leaf();
          Leaf leaf = tries.entry(listed.key());
          assertThat(keys.add(ByteBuffer.wrap(leaf.key()))).as("live once").isTrue();
          assertThat(
                  segment.entry(number).whole(tries).sameAs(leaf)
                      && listed.weight() == leaf.weight())
              .isTrue();
          Entry entry = EntryLeaves.decode(leaf);
          entries.add(entry);
          double rank = segment.reweights().has(number) ? segment.reweights().rank(number) : filed;
          assertThat(rank)
              .isEqualTo(
                  segments.analyzer().rankOf(entry.weight())
                      - segments.analyzer().penaltyOf(entry));
          for (String token : checkRow(entry, row, stored, segments.analyzer())) {
            lists.computeIfAbsent(token, none -> new ArrayList<>()).add(number);
          }
        }
      }
      lists.forEach(
          (token, numbers) ->
              assertThat(liveIn(stored.listOf(token), segment)).as(token).isEqualTo(numbers));
    }
    assertThat(keys).hasSize((int) tries.entries().count());
    checkVocabulary(segments, tries.options(), entries);
  }

  /** Returns the entry's tokens. */
  private static Set<String> checkRow(Entry entry, Row row, StoredSegment stored, Analyzer analyzer)
      throws IOException {
    Set<String> tokens = new HashSet<>();
    entry.tags().forEach(tag -> tokens.add(Tokens.of(Tokens.TAG, tag)));
    Stream.concat(Stream.of(entry.term()), entry.aliases().stream())
        .forEach(name -> tokens.add(Tokens.of(Tokens.NAME, Folding.WORDS.key(name))));
    analyzer.analyze(
        analyzer.searchedPart(entry),
        analyzer.penaltyOf(entry),
        new Analyzer.Sink() {
          @Override
          public void token(String token) {
            tokens.add(token);
          }

          @Override
          public void text(Analyzer.Text text) {
            assertThat(row.nextText()).isTrue();
            List<Integer> expected =
                new ArrayList<>(List.of(text.source(), text.words(), text.places()));
            for (Analyzer.Placed placed : text.tokens()) {
              tokens.add(placed.token());
              expected.addAll(
                  List.of(stored.numberOf(placed.token()), placed.place(), placed.places()));
            }
            List<Integer> read = new ArrayList<>(List.of(row.source(), row.words(), row.places()));
            for (int i = 0, place = 0; i < row.size(); i++) {
              place += row.stepOf(row.item(i));
              read.addAll(List.of(row.tokenOf(row.item(i)), place, row.placesOf(row.item(i))));
            }
            assertThat(read).isEqualTo(expected);
          }
        });
    assertThat(row.nextText()).isFalse();
    return tokens;
  }

  private static List<Integer> liveIn(Postings list, Segment segment) {
    return IntStream.iterate(list.advance(0), n -> n != Postings.END, n -> list.advance(n + 1))
        .filter(n -> !segment.exclusions(false).excludes(n))
        .boxed()
        .toList();
  }

  private static void checkVocabulary(
      Segments segments, IndexOptions options, List<Entry> entries) {
    TrieAudit.check(segments.vocabulary().trie());
    Map<String, Integer> counts = new HashMap<>();
    for (Scan scan = segments.vocabulary().trie().scan(); scan.next(); ) {
      counts.put(KeyText.decode(scan.key(), 0, scan.keyLength() - 1), (int) scan.weight());
    }
    assertThat(counts)
        .isEqualTo(
            options.matching() == Matching.RELEVANCE
                ? BruteForceRelevance.wordCounts(options, entries)
                : Map.of());
  }
}
