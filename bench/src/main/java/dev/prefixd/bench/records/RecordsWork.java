package dev.prefixd.bench.records;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Cities;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.corpus.Records.Facet;
import dev.prefixd.bench.corpus.Zipf;
import dev.prefixd.bench.engine.Engine;
import dev.prefixd.bench.engine.EngineRecords;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.records.RecordsSide.Work;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import java.io.IOException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Indexes of whole records that lie around real cities, and the queries for them. */
final class RecordsWork {
  private static final int QUERIES = 100_000;
  private static final int CHECKED_QUERIES = 20;
  private static final int LONG_LIST = 1000;
  private static final int BOOSTS = 16;
  private static final int ENTRIES_PER_CLICK = 20;
  private static final double SPREAD_KM = 20;
  private static final long SEED = 13;

  /** An index as of one moment, and the record that it should hold for each number. */
  private record Loaded(View view, IntFunction<Entry> records) {}

  private final Fork fork;
  private final Matching matching;
  private final Corpus phrases;
  private final Corpus tenth;
  private final List<dev.prefixd.client.Entry> cities = Cities.load();
  private final String[] words;
  private final Engine engine;
  private final Loaded fresh;

  RecordsWork(Fork fork, Matching matching) throws IOException {
    this.fork = fork;
    this.matching = matching;
    phrases = fork.corpus();
    tenth = phrases.tenth();
    // They come from the tenth, so that each has a match in every index.
    List<String[]> byLength =
        IntStream.rangeClosed(1, 3).mapToObj(count -> Queries.words(tenth, count)).toList();
    words =
        IntStream.range(0, QUERIES).mapToObj(i -> byLength.get(i % 3)[i]).toArray(String[]::new);
    engine = engine(phrases);
    fresh = new Loaded(engine.view(), number -> record(phrases, number));
  }

  private Engine engine(Corpus from) throws IOException {
    return fork.keep(
        Engine.loaded(
            from.size(),
            i -> record(from, i),
            EngineRecords.options(matching, Records.SEARCH_FIELDS)));
  }

  private Entry record(Corpus from, int number) {
    return EngineRecords.entry(Records.of(from, number).withLocation(place(number)));
  }

  private dev.prefixd.client.Location place(long seed) {
    SplittableRandom random = new SplittableRandom(SEED << 32 ^ seed);
    return Cities.around(cities.get(random.nextInt(cities.size())), SPREAD_KM, random);
  }

  Workload prepare(Work work) throws IOException {
    Loaded index =
        switch (work) {
          case EQUAL_WEIGHTS -> loaded(phrases.withWeights(i -> 1));
          case TENTH -> loaded(tenth);
          case CLICKED -> clicked();
          default -> fresh;
        };
    SuggestQuery[] queries = queries(work);
    for (int i = 0; i < CHECKED_QUERIES; i++) {
      check(index, queries[i], work);
    }
    return Workload.rotating(queries, query -> index.view().suggest(query, StopCheck.NONE));
  }

  private Loaded loaded(Corpus from) throws IOException {
    return new Loaded(engine(from).view(), number -> record(from, number));
  }

  /** A view is immutable, so the fresh one outlives the clicks, and one load serves both. */
  private Loaded clicked() throws IOException {
    SplittableRandom random = new SplittableRandom(SEED);
    int[] clicks = new int[phrases.size()];
    for (int i = 0; i < phrases.size() / ENTRIES_PER_CLICK; i++) {
      int number = Zipf.rank(phrases.size(), random);
      engine.increment(new EntryKey("", Records.id(number)), 1);
      clicks[number]++;
    }
    engine.notePendingChanges(fork);
    Corpus after = phrases.withWeights(i -> phrases.weight(i) + clicks[i]);
    return new Loaded(engine.view(), number -> record(after, number));
  }

  private SuggestQuery[] queries(Work work) {
    String[] texts =
        switch (work) {
          case ONE_LETTER, ONE_LETTER_NEAR -> starts(1);
          case TWO_LETTERS, TWO_LETTERS_NEAR -> starts(2);
          default -> words;
        };
    TagFilter filter = filter(work);
    List<Boost> boosts =
        IntStream.range(0, work == Work.BOOSTS ? BOOSTS : 0)
            .mapToObj(i -> new Boost(Facet.BRAND.tag(i), 2 + i))
            .toList();
    boolean isNear = work == Work.ONE_LETTER_NEAR || work == Work.TWO_LETTERS_NEAR;
    return IntStream.range(0, texts.length)
        .mapToObj(
            i ->
                query(
                    Match.prefix(texts[i]), filter, Agreement.TOP, boosts, isNear ? near(i) : null))
        .toArray(SuggestQuery[]::new);
  }

  private String[] starts(int letters) {
    return tenth
        .terms()
        .limit(QUERIES)
        .map(term -> term.substring(0, letters))
        .toArray(String[]::new);
  }

  private Near near(int query) {
    dev.prefixd.client.Location at = place(~query);
    return new Near(
        new Location(at.latitude(), at.longitude()), Near.USUAL_SCALE_KM, Double.POSITIVE_INFINITY);
  }

  private SuggestQuery query(
      Match match, TagFilter filter, int limit, List<Boost> boosts, @Nullable Near near) {
    return new SuggestQuery(
            match,
            filter,
            limit,
            SuggestQuery.USUAL_EDITS,
            /* distinct= */ false,
            Ranking.DEFAULT,
            boosts,
            /* offset= */ 0,
            /* allWords= */ false,
            near)
        .in(matching);
  }

  private static TagFilter filter(Work work) {
    List<String> tags = List.of(Facet.COLOUR.tag(0), Facet.SIZE.tag(0));
    List<String> any = Facet.CATEGORY.tags(5);
    List<String> not = List.of(Facet.STOCK.tag(0), Facet.LANGUAGE.tag(0));
    List<String> none = List.of();
    return switch (work) {
      case TAGS -> new TagFilter(tags, none, none);
      case ANY -> new TagFilter(none, any, none);
      case NOT -> new TagFilter(none, none, not);
      case TAGS_ANY -> new TagFilter(tags, any, none);
      case TAGS_NOT -> new TagFilter(tags, none, not);
      case ANY_NOT -> new TagFilter(none, any, not);
      case TAGS_ANY_NOT -> new TagFilter(tags, any, not);
      case TENANT -> new TagFilter(List.of(Records.tenant(0)), none, none);
      default -> TagFilter.NONE;
    };
  }

  /**
   * Each suggestion must be a whole record that passes the filter. The answer must also start as a
   * long list without the filter does, once that is sifted. A long list prunes far less, and the
   * query's own phrase makes sure that it is not empty.
   */
  private void check(Loaded index, SuggestQuery query, Work work) {
    String asked = work + ": " + query.match();
    List<Entry> answer = entries(index, query);
    for (Entry entry : answer) {
      Agreement.same("prefixd", asked, index.records().apply(Integer.parseInt(entry.id())), entry);
      Agreement.same("prefixd's filter", asked, true, query.filter().passes(entry.tags()));
    }
    List<Entry> all =
        entries(
            index, query(query.match(), TagFilter.NONE, LONG_LIST, query.boosts(), query.near()));
    if (all.isEmpty()) {
      throw new BenchException("prefixd found nothing for " + asked);
    }
    List<String> sifted =
        all.stream()
            .filter(entry -> query.filter().passes(entry.tags()))
            .limit(Agreement.TOP)
            .map(Entry::id)
            .toList();
    int known = all.size() < LONG_LIST ? Agreement.TOP : sifted.size();
    Agreement.same("prefixd", asked, sifted, answer.stream().limit(known).map(Entry::id).toList());
  }

  private static List<Entry> entries(Loaded index, SuggestQuery query) {
    return index.view().suggest(query, StopCheck.NONE).stream().map(Suggestion::entry).toList();
  }
}
