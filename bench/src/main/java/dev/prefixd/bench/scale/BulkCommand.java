package dev.prefixd.bench.scale;

import static dev.prefixd.bench.report.Target.withinTimes;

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
import picocli.CommandLine.Command;

/** The rows and targets of bulk work. */
@Command(
    name = "bulk",
    description = "How long single writes wait for bulk work, and what a compaction costs.")
public final class BulkCommand extends BenchCommand<BulkSide> {
  private static final int ENTRIES = 18_000_000;
  private static final int QUICK_ENTRIES = 120_000;
  private static final String FOLDER = "data";
  private static final Target SHORT_WAIT = Target.atMost(100);

  static final List<Comparison<BulkSide>> WAITS =
      List.of(
          longestWait("idle", "no bulk work", BulkSide.IDLE_SAME, BulkSide.IDLE_DISK, Target.NONE),
          longestWait(
              "merge/same",
              "merge, same index",
              BulkSide.MERGE_SAME,
              BulkSide.MERGE_DISK,
              SHORT_WAIT),
          longestWait(
              "merge/other",
              "merge, another index",
              BulkSide.MERGE_OTHER,
              BulkSide.MERGE_DISK,
              SHORT_WAIT),
          longestWait(
              "delete/same",
              "DeletePrefix, same index",
              BulkSide.DELETE_SAME,
              BulkSide.DELETE_DISK,
              SHORT_WAIT),
          longestWait(
              "delete/other",
              "DeletePrefix, another index",
              BulkSide.DELETE_OTHER,
              BulkSide.DELETE_DISK,
              SHORT_WAIT),
          longestWait(
              "compaction/same",
              "compaction, same index",
              BulkSide.COMPACTION_SAME,
              BulkSide.COMPACTION_DISK,
              SHORT_WAIT),
          longestWait(
              "compaction/other",
              "compaction, another index",
              BulkSide.COMPACTION_OTHER,
              BulkSide.COMPACTION_DISK,
              SHORT_WAIT));

  @Override
  protected List<Comparison<BulkSide>> table() {
    List<Comparison<BulkSide>> rows = new ArrayList<>(WAITS);
    rows.add(
        new Comparison<>(
            "compact",
            "Compact of 1,000 changes",
            Unit.SECONDS,
            BulkSide.COMPACT,
            BulkSide.COPY,
            withinTimes(2)));
    rows.add(
        new Comparison<>(
            "compact/words",
            "the same in a word index",
            Unit.SECONDS,
            BulkSide.COMPACT_WORDS,
            BulkSide.COPY_WORDS,
            withinTimes(2)));
    return rows;
  }

  @Override
  protected Map<BulkSide, Double> measure(Set<BulkSide> sides, Run run) throws IOException {
    try (ServerProcess server = run.serveFolder(FOLDER)) {
      return measureAt(server.address(), sides, run);
    }
  }

  static Map<BulkSide, Double> measureAt(String servers, Set<BulkSide> sides, Run run)
      throws IOException {
    WordPairs pairs = WordPairs.of(run.isQuick() ? QUICK_ENTRIES : ENTRIES);
    run.note(String.format(Locale.ROOT, "pairs: %,d entries.", pairs.size()));
    try (PrefixClient bulk = Clients.connect(servers);
        PrefixClient single = Clients.connect(servers)) {
      return new BulkWork(pairs, bulk, single, run).measure(sides, run.scratch().resolve(FOLDER));
    }
  }

  private static Comparison<BulkSide> longestWait(
      String id, String during, BulkSide side, BulkSide disk, Target target) {
    return new Comparison<>(id, "longest wait: " + during, Unit.MILLIS, side, disk, target);
  }
}
