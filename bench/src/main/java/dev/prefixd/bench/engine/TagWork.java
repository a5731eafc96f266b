package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The ten heaviest matches that pass a tag filter, while writes go on. */
final class TagWork {
  private static final int MAX_ENTRIES = 1_000_000;
  private static final int RARE_ONE_IN = 10_000;
  private static final int BOTH_ONE_IN = 1000;
  private static final int ANY_TAGS = 64;

  /** About as many as there are countries. Every entry has one. */
  private static final List<String> COUNTRIES =
      IntStream.range(0, 200).mapToObj(i -> "t" + i).toList();

  private final Corpus corpus;
  private final Engine engine;
  private final String[] shortPrefixes;

  TagWork(Fork fork) throws IOException {
    corpus = fork.corpus().sample(MAX_ENTRIES);
    engine = fork.keep(Engine.loaded(corpus.size(), this::entry, Engine.EXACT));
    shortPrefixes = Queries.prefixes(corpus, 4);
    SteadyWrites.start(fork, "all sides", engine, corpus.size(), this::entry);
  }

  private Entry entry(int i) {
    return new Entry(corpus.term(i), "", corpus.weight(i), ByteString.EMPTY, tags(i), List.of());
  }

  /** The corpus is shuffled, so a position says nothing about the term or its weight. */
  private static List<String> tags(int i) {
    List<String> tags = new ArrayList<>(List.of(COUNTRIES.get(i / 2 % COUNTRIES.size())));
    if (i % 2 == 0) {
      tags.add("even");
    }
    if (i % 2 == 1 || i % BOTH_ONE_IN == 0) {
      tags.add("odd");
    }
    if (i % RARE_ONE_IN == 1) {
      tags.add("rare");
    }
    return tags;
  }

  Workload prepare(EngineSide side) {
    TagFilter filter =
        switch (side) {
          case RARE_TAG -> new TagFilter(List.of("rare"), List.of());
          case ONE_TAG -> new TagFilter(List.of("even"), List.of());
          case TWO_TAGS -> new TagFilter(List.of("even", "odd"), List.of());
          case ONE_ANY_TAG -> new TagFilter(List.of(), COUNTRIES.subList(0, 1));
          case ANY_TAGS -> new TagFilter(List.of(), COUNTRIES.subList(0, ANY_TAGS));
          default -> TagFilter.NONE;
        };
    // The row of the rare tag has the usual queries, so that it compares with the last release's.
    boolean usual = side == EngineSide.RARE_TAG || side == EngineSide.NO_TAG;
    String[] prefixes = usual ? Queries.prefixes(corpus) : shortPrefixes;
    return checked(engine, filter, corpus.at(i -> filter.passes(tags(i))), prefixes);
  }

  /** Asks with a filter, once the answers have been checked against the entries that pass it. */
  static Workload checked(Engine engine, TagFilter filter, Corpus passing, String[] prefixes) {
    Function<String, List<Suggestion>> ask =
        prefix ->
            engine.suggest(new SuggestQuery(Match.prefix(prefix), filter, Agreement.TOP, 0, false));
    Agreement.exactTopTen(
        "prefixd", passing, Folding.EXACT, prefixes, prefix -> Engine.hits(ask.apply(prefix)));
    return Workload.rotating(prefixes, ask::apply);
  }
}
