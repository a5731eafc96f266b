package dev.prefixd.bench.scale;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.ManyPhrases;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.load.Clicks;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.Suggestion;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** Generated entries of any number, heaviest first, with the queries and writes that suit them. */
interface Dataset {
  int size();

  IndexOptions options();

  Entry entry(int rank);

  EntryKey key(int rank);

  /** The same at every size. */
  String[] queries();

  /** Changes an entry, but not its weight. */
  EntryUpdate update(int rank, SplittableRandom random);

  /** Throws if the index gives a wrong answer, after these clicks and any updates. */
  void check(Index index, Clicks clicks);

  /** Whole records in a relevance index. An update gives one a new term. */
  record WholeRecords(ManyPhrases terms) implements Dataset {
    private static final int CHECKED_QUERIES = 100;

    @Override
    public int size() {
      return terms.size();
    }

    @Override
    public IndexOptions options() {
      return Clients.byId(Matching.RELEVANCE, Records.SEARCH_FIELDS);
    }

    @Override
    public Entry entry(int rank) {
      return Records.of(terms, rank);
    }

    @Override
    public EntryKey key(int rank) {
      return Records.key(rank);
    }

    @Override
    public String[] queries() {
      return Queries.typing(terms.phrases());
    }

    @Override
    public EntryUpdate update(int rank, SplittableRandom random) {
      return EntryUpdate.of(key(rank)).withTerm(terms.term(random.nextInt(size())));
    }

    /** A term that is typed whole has a complete match, which comes first and is a whole record. */
    @Override
    public void check(Index index, Clicks clicks) {
      clicks.check(index, terms, this::key);
      for (int i = 0; i < CHECKED_QUERIES; i++) {
        String typed =
            index.get(key((int) ((long) i * size() / CHECKED_QUERIES))).orElseThrow().term();
        Optional<Suggestion> first = index.suggest(typed).stream().findFirst();
        Agreement.same(
            "prefixd's missing words", typed, Optional.of(0), first.map(Suggestion::missingWords));
        Entry found = first.orElseThrow().entry();
        Entry loaded = entry(Integer.parseInt(found.id()));
        Agreement.same(
            "prefixd",
            typed,
            List.of(loaded.tags(), loaded.fields(), loaded.payloadText()),
            List.of(found.tags(), found.fields(), found.payloadText()));
      }
    }
  }

  /** Bare terms in a folded index. An update gives one a payload. */
  record BareTerms(WordPairs terms) implements Dataset {
    @Override
    public int size() {
      return terms.size();
    }

    @Override
    public IndexOptions options() {
      return IndexOptions.defaults().withMatching(Matching.FOLDED);
    }

    @Override
    public Entry entry(int rank) {
      return Entry.of(terms.term(rank), terms.weight(rank));
    }

    @Override
    public EntryKey key(int rank) {
      return EntryKey.of(terms.term(rank));
    }

    @Override
    public String[] queries() {
      return terms.prefixes();
    }

    @Override
    public EntryUpdate update(int rank, SplittableRandom random) {
      return EntryUpdate.of(key(rank)).withPayload(Integer.toString(random.nextInt()));
    }

    @Override
    public void check(Index index, Clicks clicks) {
      terms.check(clicks.counts(), prefix -> Clients.topTen(index, prefix));
    }
  }
}
