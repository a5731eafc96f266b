package dev.prefixd.bench.engine;

import com.google.common.base.Suppliers;
import com.google.protobuf.ByteString;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.EditDistance;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Workload;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The top 10 from indexes whose heaviest entries have been changed, while writes go on. */
final class LivedInWork {
  private static final int MAX_ENTRIES = 1_000_000;

  /** An entry with word infix takes several times as long to load. */
  private static final int MAX_PHRASES = 300_000;

  private static final int MAX_TYPED = 4;
  private static final int CHECKED_TYPOS = 20;
  private static final List<String> TAG = List.of("half");
  private static final TagFilter TAG_FILTER = new TagFilter(TAG, List.of());

  /** What is asked. The first two can share their indexes. */
  enum Kind {
    PREFIX("lived", "top 10"),
    TYPO("lived-typo", "1 edit"),
    INFIX("lived-infix", "word infix"),
    TAG("lived-tag", "a tag");

    final String id;
    final String label;

    Kind(String id, String label) {
      this.id = id;
      this.label = label;
    }
  }

  private record LoadedIndex(Engine engine, Corpus contents) {}

  private final Fork fork;
  private final Kind indexKind;
  private final Corpus ranked;
  private final String[] prefixes;
  private final Supplier<String[]> typos;
  private final Map<History, LoadedIndex> indexes = new EnumMap<>(History.class);

  /** The terms within an edit of a checked typo. No history adds any, so one scan serves all. */
  private final Supplier<Set<String>> nearTypos;

  LivedInWork(Fork fork, Kind indexKind) throws IOException {
    this.fork = fork;
    this.indexKind = indexKind;
    Corpus words =
        indexKind == Kind.INFIX
            ? fork.corpusWithout(
                    term -> !term.codePoints().allMatch(Character::isLetter),
                    "The lived-in infix rows make phrases of plain words")
                .sample(MAX_PHRASES)
            : fork.corpus().sample(MAX_ENTRIES);
    Corpus contents =
        indexKind == Kind.INFIX
            ? words.withTerms(i -> words.term(i) + " " + words.term((i + 1) % words.size()))
            : words;
    ranked = contents.heaviestFirst();
    prefixes = Queries.prefixes(words, MAX_TYPED);
    typos = Suppliers.memoize(() -> Queries.typos(words))::get;
    nearTypos = Suppliers.memoize(this::findNearTypos)::get;
  }

  Workload prepare(LivedInSide side) throws IOException {
    LoadedIndex index = index(side.history());
    Engine engine = index.engine();
    Kind kind = side.kind();
    String who = "prefixd, " + side.history().label + ",";
    List<String> checked = kind == Kind.TYPO ? checkedTypos() : Agreement.sample(prefixes);
    Function<String, List<Hit>> model = model(kind, index.contents(), checked);
    for (String text : checked) {
      Agreement.same(who, text, model.apply(text), Engine.hits(engine.suggest(query(kind, text))));
    }
    return Workload.rotating(
        kind == Kind.TYPO ? typos.get() : prefixes, text -> engine.suggest(query(kind, text)));
  }

  private LoadedIndex index(History history) throws IOException {
    LoadedIndex index = indexes.get(history);
    if (index == null) {
      IndexOptions options = indexKind == Kind.INFIX ? Engine.EXACT_WORDS : Engine.EXACT;
      Engine engine = fork.keep(Engine.loaded(ranked.size(), i -> entry(ranked, i), options));
      Corpus contents = history.apply(engine, ranked);
      SteadyWrites.start(fork, history.label, engine, contents.size(), i -> entry(contents, i));
      index = new LoadedIndex(engine, contents);
      indexes.put(history, index);
    }
    return index;
  }

  private Entry entry(Corpus contents, int i) {
    String term = contents.term(i);
    List<String> tags = indexKind == Kind.TAG && isTagged(term) ? TAG : List.of();
    return new Entry(term, "", contents.weight(i), ByteString.EMPTY, tags, List.of());
  }

  private static boolean isTagged(String term) {
    return term.hashCode() % 2 == 0;
  }

  private static SuggestQuery query(Kind kind, String text) {
    TagFilter filter = kind == Kind.TAG ? TAG_FILTER : TagFilter.NONE;
    return new SuggestQuery(
        Match.prefix(text), filter, Agreement.TOP, kind == Kind.TYPO ? 1 : 0, false);
  }

  private Function<String, List<Hit>> model(Kind kind, Corpus contents, List<String> checked) {
    return switch (kind) {
      case PREFIX ->
          BruteForce.ranked(contents, UnaryOperator.identity(), checked, Agreement.TOP)::answer;
      case TAG -> model(Kind.PREFIX, contents.without(term -> !isTagged(term)), checked);
      case INFIX -> BruteForce.rankedByAnyWord(contents, checked, Agreement.TOP)::answer;
      case TYPO -> {
        Set<String> terms = nearTypos.get();
        Corpus near = contents.without(term -> !terms.contains(term));
        yield typo -> withinOneEdit(near, typo);
      }
    };
  }

  private List<String> checkedTypos() {
    return Arrays.asList(typos.get()).subList(0, CHECKED_TYPOS);
  }

  private Set<String> findNearTypos() {
    List<EditDistance> distances =
        checkedTypos().stream().map(typo -> new EditDistance(typo, 1)).toList();
    return ranked
        .terms()
        .filter(term -> distances.stream().anyMatch(distance -> distance.toPrefixOf(term) <= 1))
        .collect(Collectors.toSet());
  }

  private static List<Hit> withinOneEdit(Corpus contents, String typo) {
    EditDistance distance = new EditDistance(typo, 1);
    ToIntFunction<Hit> edits = hit -> distance.toPrefixOf(hit.term());
    return contents
        .hits()
        .filter(hit -> edits.applyAsInt(hit) <= 1)
        .sorted(Comparator.comparingInt(edits).thenComparing(BruteForce.heaviestFirst()))
        .limit(Agreement.TOP)
        .toList();
  }
}
