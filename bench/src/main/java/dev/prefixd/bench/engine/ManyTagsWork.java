package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Filters among entries with more tags than are filed in pairs, while writes go on. */
final class ManyTagsWork {
  private static final int MAX_ENTRIES = 200_000;
  private static final int BOTH_ONE_IN = 1000;
  private static final int HEAVIEST_ONE_IN = 20;
  private static final int OTHER_TAGS = 4;
  private static final List<String> THREE = List.of("red", "cotton", "xl");

  private final Corpus corpus;
  private final Engine engine;
  private final String[] prefixes;

  ManyTagsWork(Fork fork) throws IOException {
    corpus = fork.corpus().sample(MAX_ENTRIES).heaviestFirst();
    engine = fork.keep(Engine.loaded(corpus.size(), this::entry, Engine.EXACT));
    prefixes = Queries.prefixes(corpus, 4);
    SteadyWrites.start(fork, "all sides", engine, corpus.size(), this::entry);
  }

  private Entry entry(int i) {
    return new Entry(corpus.term(i), "", corpus.weight(i), ByteString.EMPTY, tags(i), List.of());
  }

  /**
   * Two common tags that seldom meet come first, and two more of the kind after six others. Those
   * start with two of {@link #THREE}, which seldom all meet.
   */
  private List<String> tags(int rank) {
    boolean hasAll = rank % BOTH_ONE_IN == BOTH_ONE_IN - 1;
    List<String> common = hasAll ? List.of("even", "odd") : List.of(rank % 2 == 0 ? "even" : "odd");
    List<String> tags = new ArrayList<>(common);
    tags.addAll(THREE);
    if (!hasAll) {
      tags.remove(THREE.get(rank % THREE.size()));
    }
    for (int other = 0; other < OTHER_TAGS; other++) {
      tags.add(other + "=" + rank % (3 + 2 * other));
    }
    common.forEach(tag -> tags.add("late-" + tag));
    if (rank < corpus.size() / HEAVIEST_ONE_IN) {
      tags.add("sold-out");
    }
    return tags;
  }

  Workload prepare(EngineSide side) {
    TagFilter filter =
        switch (side) {
          case ONE_OF_EIGHT -> new TagFilter(List.of("even"), List.of());
          case FIRST_TWO_OF_EIGHT -> new TagFilter(List.of("even", "odd"), List.of());
          case LAST_TWO_OF_EIGHT -> new TagFilter(List.of("late-even", "late-odd"), List.of());
          case THREE_OF_EIGHT -> new TagFilter(THREE, List.of());
          case ONE_BUT_NOT_THE_HEAVIEST ->
              new TagFilter(List.of("even"), List.of(), List.of("sold-out"));
          case NOT_THE_HEAVIEST -> new TagFilter(List.of(), List.of(), List.of("sold-out"));
          default -> TagFilter.NONE;
        };
    return TagWork.checked(engine, filter, corpus.at(i -> filter.passes(tags(i))), prefixes);
  }
}
