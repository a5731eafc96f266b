package dev.prefixd.bench.meilisearch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import dev.prefixd.bench.corpus.QuerySet;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The rows and targets of what a keystroke and an entry cost, on real queries and records. */
@Command(
    name = "keystrokes",
    description = "A server's CPU for each keystroke of real queries, beside Meilisearch.")
public final class KeystrokesCommand extends BenchCommand<Side> {
  private static final int QUICK_ENTRIES = 5000;
  private static final int QUICK_QUERIES = 20;
  private static final int CHECKED_NAMES = 100;
  private static final int WARM_UP_NAMES = 20_000;
  private static final long SEED = 12;

  private enum Figure implements Side {
    CPU,
    PEER_CPU,
    P99,
    PEER_P99,
    RELEVANCE_BYTES,
    WORDS_BYTES,
    OWN_BYTES;

    @Override
    public Contender contender() {
      return this == OWN_BYTES ? Contender.reference("the entry's own") : Meilisearch.PEER;
    }
  }

  @Parameters(
      paramLabel = "FOLDER",
      arity = "1..*",
      description = "Sets of real queries. Their entries go into one index.")
  List<Path> folders = new ArrayList<>();

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        new Comparison<>(
            "keystroke/cpu",
            "server CPU for a keystroke over HTTP",
            Unit.MICROS,
            Figure.CPU,
            Figure.PEER_CPU,
            Target.atLeastTimes(5)),
        new Comparison<>(
            "keystroke/p99",
            "p99 of a keystroke over HTTP",
            Unit.MICROS,
            Figure.P99,
            Figure.PEER_P99,
            Target.atLeastTimes(1)),
        bytes("relevance", "a relevance index", Figure.RELEVANCE_BYTES),
        bytes("words", "a word index", Figure.WORDS_BYTES));
  }

  private static Comparison<Side> bytes(String id, String kind, Side ours) {
    return new Comparison<>(
        "bytes/" + id,
        "folder per entry, " + kind,
        Unit.BYTES,
        ours,
        Figure.OWN_BYTES,
        Target.withinTimes(3));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    List<Entry> entries = new ArrayList<>();
    List<String> queries = new ArrayList<>();
    for (Path folder : folders) {
      QuerySet whole = QuerySet.read(folder);
      QuerySet set = run.isQuick() ? whole.first(QUICK_ENTRIES, QUICK_QUERIES) : whole;
      run.note(set.describe());
      entries.addAll(set.entries());
      set.queries().forEach(query -> queries.add(query.text()));
    }
    List<Entry> records =
        IntStream.range(0, entries.size())
            .mapToObj(i -> Records.completed(entries.get(i), i, entries.size()))
            .toList();
    Map<Side, Double> figures = new HashMap<>();
    figures.put(
        Figure.OWN_BYTES, records.stream().mapToLong(Records::bytes).average().orElseThrow());
    figures.put(Figure.RELEVANCE_BYTES, store(Matching.RELEVANCE, records, run));
    if (sides.contains(Figure.WORDS_BYTES)) {
      figures.put(Figure.WORDS_BYTES, store(Matching.WORDS, records, run));
    }
    if (sides.contains(Figure.CPU) || sides.contains(Figure.P99)) {
      figures.putAll(type(records, queries, run));
    }
    return figures;
  }

  /** Leaves the records in a data folder named for the matching, and returns the bytes of each. */
  private static double store(Matching matching, List<Entry> records, Run run) throws IOException {
    run.progress("loading " + matching);
    try (ServerProcess server = run.serveFolder(matching.name());
        PrefixClient client = Clients.connect(server.address())) {
      Clients.loaded(client, "records", matching, records).withTimeout(Clients.PATIENCE).compact();
    }
    return (double) Folders.bytes(run.scratch().resolve(matching.name())) / records.size();
  }

  private static Map<Side, Double> type(List<Entry> records, List<String> all, Run run)
      throws IOException {
    List<String> queries = new ArrayList<>(new LinkedHashSet<>(all));
    Collections.shuffle(queries, new Random(SEED));
    List<String> timed = queries.subList(queries.size() / 2, queries.size());
    List<String> names = otherNames(records, timed);
    List<String> warmUp = new ArrayList<>(queries.subList(0, queries.size() / 2));
    warmUp.addAll(names);

    int port = Loopback.freePort();
    String data = run.scratch().resolve(Matching.RELEVANCE.name()).toString();
    try (Meilisearch peer = new Meilisearch(run);
        ServerProcess server = run.serve("--data", data, "--http", Loopback.address(port));
        HttpConnection http = new HttpConnection("prefixd", port)) {
      run.progress("loading Meilisearch");
      peer.load(records);
      Function<String, String> suggest =
          typed ->
              http.send(
                  "GET /v1/suggest?index=records&prefix=" + URLEncoder.encode(typed, UTF_8), "");
      Typing ours = new Typing("prefixd", suggest, KeystrokesCommand::idsIn, server::cpu);
      Typing theirs = new Typing("Meilisearch", peer::search, Meilisearch::idsIn, peer::cpu);

      run.progress("warming up");
      // Meilisearch has only pages to read in. prefixd has code to compile as well.
      theirs.warmUp(warmUp, run.schedule(0, 1, Duration.ofSeconds(10)).length());
      ours.warmUp(warmUp, run.schedule(0, 1, Duration.ofSeconds(30)).length());
      List<String> checked = names.stream().limit(CHECKED_NAMES).toList();
      ours.check(checked, records);
      theirs.check(checked, records);

      run.progress("typing");
      ours.start();
      theirs.start();
      for (List<String> turn : Lists.partition(timed, 10)) {
        ours.time(turn);
        theirs.time(turn);
      }
      run.note(ours.describe());
      run.note(theirs.describe());
      return Map.of(
          Figure.CPU, ours.cpuMicros(),
          Figure.PEER_CPU, theirs.cpuMicros(),
          Figure.P99, ours.p99Micros(),
          Figure.PEER_P99, theirs.p99Micros());
    }
  }

  /** Terms in random order, none of which is a timed query. */
  private static List<String> otherNames(List<Entry> records, List<String> timed) {
    Set<String> unseen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    unseen.addAll(timed);
    return new SplittableRandom(SEED)
        .ints(WARM_UP_NAMES, 0, records.size())
        .mapToObj(i -> records.get(i).term())
        .filter(term -> !unseen.contains(term))
        .toList();
  }

  private static List<String> idsIn(String answer) {
    JsonArray found =
        JsonParser.parseString(answer).getAsJsonObject().getAsJsonArray("suggestions");
    return found == null
        ? List.of()
        : found.asList().stream()
            .map(one -> one.getAsJsonObject().getAsJsonObject("entry").get("id").getAsString())
            .toList();
  }
}
