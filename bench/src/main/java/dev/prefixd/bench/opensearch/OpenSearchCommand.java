package dev.prefixd.bench.opensearch;

import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.report.Target.atLeastTimes;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.PhraseScan;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Command;

/** The rows and targets of suggestions over the wire, beside OpenSearch. */
@Command(
    name = "opensearch",
    description = "Suggestions a second through the default SDK, beside OpenSearch.")
public final class OpenSearchCommand extends BenchCommand<OpenSearchCommand.Searcher> {
  /** OpenSearch would take minutes to index all the phrases. */
  private static final int PHRASES = 250_000;

  /**
   * Its JIT compiler has far more to do than prefixd's, so each of its turns is this much longer.
   */
  private static final int LONGER_TURN = 4;

  enum Searcher implements Side {
    PREFIX(Contender.PREFIXD),
    PREFIX_OPENSEARCH(peer("OpenSearch completion")),
    WORDS(Contender.PREFIXD),
    WORDS_OPENSEARCH(peer("OpenSearch match_bool_prefix"));

    private final Contender contender;

    Searcher(Contender contender) {
      this.contender = contender;
    }

    @Override
    public Contender contender() {
      return contender;
    }
  }

  @Override
  protected List<Comparison<Searcher>> table() {
    return List.of(
        new Comparison<>(
            "prefix",
            "a prefix, 64 in flight",
            Unit.PER_SECOND,
            Searcher.PREFIX,
            Searcher.PREFIX_OPENSEARCH,
            atLeastTimes(20)),
        new Comparison<>(
            "words",
            "two words, 64 in flight",
            Unit.PER_SECOND,
            Searcher.WORDS,
            Searcher.WORDS_OPENSEARCH,
            atLeastTimes(20)));
  }

  @Override
  protected Map<Searcher, Double> measure(Set<Searcher> sides, Run run) throws IOException {
    Corpus phrases = run.use(Corpora.load(Corpora.PHRASES).sample(PHRASES));
    run.progress("loading");
    ExecutorService callers = Executors.newFixedThreadPool(Clients.MANY);
    try (OpenSearch peer = new OpenSearch("speed-index.json", phrases, run);
        ServerProcess server = run.serveFolder("data");
        PrefixClient client = Clients.connect(server.address())) {
      run.progress("checking answers");
      Map<Searcher, Schedule.Turn> turns = new EnumMap<>(Searcher.class);
      if (sides.contains(Searcher.PREFIX)) {
        String[] prefixes = Queries.prefixes(phrases);
        Index index = Clients.loaded(client, "prefix", Matching.FOLDED, phrases);
        Function<String, List<Hit>> completion = peer.search("speed-prefix.json");
        Clients.checkSuggestions(index, phrases, prefixes);
        checkCompletion(completion, phrases, prefixes);
        turns.put(Searcher.PREFIX, ours(index, prefixes));
        turns.put(Searcher.PREFIX_OPENSEARCH, theirs(completion, prefixes, callers));
      }
      if (sides.contains(Searcher.WORDS)) {
        String[] words = Queries.words(phrases, 2);
        Index index = Clients.loaded(client, "words", Matching.WORDS, phrases);
        Function<String, List<Hit>> search = peer.search("speed-words.json");
        checkWords(index, search, phrases, words);
        turns.put(Searcher.WORDS, ours(index, words));
        turns.put(Searcher.WORDS_OPENSEARCH, theirs(search, words, callers));
      }
      run.progress("rates");
      return run.schedule(15, 5, Duration.ofMillis(400)).run(turns);
    } finally {
      callers.shutdownNow();
    }
  }

  private static void checkCompletion(
      Function<String, List<Hit>> completion, Corpus phrases, String[] prefixes) {
    List<String> checked = Agreement.sample(prefixes);
    BruteForce model = BruteForce.ranked(phrases, UnaryOperator.identity(), checked, Agreement.TOP);
    for (String prefix : checked) {
      Agreement.sameButForTies(
          "OpenSearch",
          prefix,
          model.answer(prefix),
          completion.apply(prefix),
          hit -> hit.term().startsWith(prefix));
    }
  }

  private static void checkWords(
      Index index, Function<String, List<Hit>> search, Corpus phrases, String[] words) {
    PhraseScan scan = new PhraseScan(phrases);
    for (String typed : PhraseScan.sample(words)) {
      scan.checkPeer("OpenSearch", typed, search.apply(typed));
    }
    for (String typed : PhraseScan.sample(words)) {
      scan.checkWordIndex(
          typed,
          /* fuzzy= */ false,
          index.suggest(typed).stream()
              .map(found -> new PhraseScan.Found(Clients.hit(found), found.edits()))
              .toList());
    }
  }

  private static Schedule.Turn ours(Index index, String[] texts) {
    Rotation queries = new Rotation(texts);
    return ClosedLoop.of(Clients.MANY, () -> index.suggestAsync(queries.next()));
  }

  private static Schedule.Turn theirs(
      Function<String, List<Hit>> search, String[] texts, Executor callers) {
    Rotation queries = new Rotation(texts);
    Call call = () -> CompletableFuture.supplyAsync(() -> search.apply(queries.next()), callers);
    return length -> ClosedLoop.perSecond(Clients.MANY, call, length.multipliedBy(LONGER_TURN));
  }
}
