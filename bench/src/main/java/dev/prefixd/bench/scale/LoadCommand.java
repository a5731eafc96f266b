package dev.prefixd.bench.scale;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Documents;
import dev.prefixd.bench.corpus.ManyPhrases;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.corpus.Terms;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.meilisearch.Meilisearch;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * One file of records, imported by prefixd and by Meilisearch. Each starts cold, and loads once.
 */
@Command(
    name = "load",
    description = "Loading a million whole records until they can be searched, beside Meilisearch.")
public final class LoadCommand extends BenchCommand<Side> {
  private static final int QUICK_ENTRIES = 5000;
  private static final String INDEX = "records";

  private enum Figure implements Side {
    SECONDS,
    BYTES,
    PEER_SECONDS,
    PEER_BYTES;

    @Override
    public Contender contender() {
      return Meilisearch.PEER;
    }
  }

  @Option(names = "--entries", paramLabel = "N", description = "Default: a million.")
  int entries = 1_000_000;

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        new Comparison<>(
            "time",
            "loading whole records until they can be searched",
            Unit.SECONDS,
            Figure.SECONDS,
            Figure.PEER_SECONDS,
            Target.atLeastTimes(3)),
        new Comparison<>(
            "bytes",
            "folder per record",
            Unit.BYTES,
            Figure.BYTES,
            Figure.PEER_BYTES,
            Target.atLeastTimes(2)));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    if (entries < 1) {
      throw new BenchException("--entries must be at least 1");
    }
    Terms phrases =
        new ManyPhrases(Corpora.load(Corpora.PHRASES), run.isQuick() ? QUICK_ENTRIES : entries);
    Path file =
        Documents.write(
            run.scratch().resolve("records.jsonl"),
            phrases.size(),
            number -> Records.of(phrases, number));
    run.noteFigures(
        "Whole records: %,d, in %,d bytes of JSON lines.", phrases.size(), Files.size(file));
    Map<Side, Double> figures = new HashMap<>(intoPrefixd(file, phrases, run));
    run.progress(
        String.format(
            Locale.ROOT, "prefixd took %.1f s; loading Meilisearch", figures.get(Figure.SECONDS)));
    try (Meilisearch peer = new Meilisearch(run)) {
      long start = System.nanoTime();
      peer.load(file, phrases.size(), Records.SEARCH_FIELDS);
      Agreement.same(
          "Meilisearch", "whether it finds a term", false, peer.ids(last(phrases)).isEmpty());
      figures.put(Figure.PEER_SECONDS, Schedule.secondsSince(start));
      figures.put(Figure.PEER_BYTES, (double) peer.bytes() / phrases.size());
    }
    return figures;
  }

  private static Map<Side, Double> intoPrefixd(Path file, Terms phrases, Run run)
      throws IOException {
    // Its first call may build or copy the jar.
    run.launcher("--version");
    run.progress("loading prefixd");
    double seconds;
    try (ServerProcess server = run.serveFolder("data");
        PrefixClient client = Clients.connect(server.address())) {
      long start = System.nanoTime();
      run.launcher(
          "import",
          "--server=" + server.address(),
          "--index=" + INDEX,
          "--key=id",
          "--search-fields="
              + Records.SEARCH_FIELDS.stream().map(Documents::key).collect(Collectors.joining(",")),
          "--fields=" + Documents.key(Records.PRICE),
          file.toString());
      Index index = client.index(INDEX).withTimeout(Clients.PATIENCE);
      Agreement.same(
          "prefixd", "whether it finds a term", false, index.suggest(last(phrases)).isEmpty());
      seconds = Schedule.secondsSince(start);
      Clients.checkCount(index, phrases.size());
      checkWhole(index, Records.of(phrases, 0));
    }
    return Map.of(
        Figure.SECONDS,
        seconds,
        Figure.BYTES,
        (double) Folders.bytes(run.scratch().resolve("data")) / phrases.size());
  }

  /** An import that passed over a column would be quick for the wrong reason. */
  private static void checkWhole(Index index, Entry record) {
    Map<String, String> columns = new HashMap<>();
    record.fields().forEach((name, value) -> columns.put(Documents.key(name), value));
    Agreement.same(
        "prefixd",
        "a record",
        Optional.of(record.withFields(columns)),
        index.get(EntryKey.ofId(record.id())));
  }

  private static String last(Terms phrases) {
    return phrases.term(phrases.size() - 1);
  }
}
