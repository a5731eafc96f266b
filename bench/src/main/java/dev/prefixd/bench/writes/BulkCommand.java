package dev.prefixd.bench.writes;

import dev.prefixd.bench.corpus.WordPairs;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

/** The rows and targets of bulk work. */
@Command(
    name = "bulk",
    description = "How long single writes wait for bulk work on a list of bare terms.")
public final class BulkCommand extends BenchCommand<BulkSide> {
  private static final int ENTRIES = 18_000_000;
  private static final int QUICK_ENTRIES = 60_000;

  @Override
  protected List<Comparison<BulkSide>> table() {
    List<Comparison<BulkSide>> rows = new ArrayList<>();
    for (BulkSide.Job job : BulkSide.Job.values()) {
      rows.add(
          new Comparison<>(
              job.name().toLowerCase(Locale.ROOT),
              "longest wait of a put: " + job.label,
              Unit.MILLIS,
              new BulkSide(job, false),
              new BulkSide(job, true),
              job == BulkSide.Job.IDLE ? Target.NONE : Target.atMost(100)));
    }
    return rows;
  }

  @Override
  protected Map<BulkSide, Double> measure(Set<BulkSide> sides, Run run) throws IOException {
    WordPairs pairs = WordPairs.of(run.isQuick() ? QUICK_ENTRIES : ENTRIES);
    run.noteFigures("Bare terms in a folded index: %,d.", pairs.size());
    try (ServerProcess server = run.serveFolder("data");
        PrefixClient bulk = Clients.connect(server.address());
        PrefixClient single = Clients.connect(server.address())) {
      return new BulkWork(pairs, bulk, single, run)
          .measure(sides.stream().map(BulkSide::job).collect(Collectors.toSet()));
    }
  }
}
