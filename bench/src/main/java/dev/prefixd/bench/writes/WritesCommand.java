package dev.prefixd.bench.writes;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.KindCommand;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The rows and targets of writes to whole records. */
@Command(
    name = "writes",
    description = "Clicks, updates and a tenant's deletion, on a million whole records.")
public final class WritesCommand extends KindCommand {
  private static final double KILOBYTE = 1000;

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        cpu("click/whole", "a click on a whole record", WritesSide.CLICK, WritesSide.BARE_CLICK, 3),
        cpu(
            "click/large",
            "a click on a large record",
            WritesSide.LARGE_CLICK,
            WritesSide.BARE_CLICK,
            3),
        cpu(
            "click/large-update",
            "the same by Update, which returns no entry",
            WritesSide.LARGE_DELTA,
            WritesSide.BARE_CLICK,
            3),
        new Comparison<>(
            "written/clicks",
            "written per Zipf click",
            Unit.BYTES,
            WritesSide.WRITTEN,
            null,
            Target.atMost(10 * KILOBYTE)),
        new Comparison<>(
            "written/compact",
            "the same, with a Compact after them",
            Unit.BYTES,
            WritesSide.WRITTEN_WITH_COMPACT,
            null,
            Target.NONE),
        cpu("update/field", "an update of a field by id", WritesSide.UPDATE, WritesSide.PUT, 2),
        cpu("update/term", "a rename by id", WritesSide.RENAME, WritesSide.PUT, 2),
        new Comparison<>(
            "tenant/time",
            "deleting a tenant of 1,000, whole call",
            Unit.MILLIS,
            WritesSide.DELETE,
            WritesSide.DELETE_IN_TENTH,
            Target.withinTimes(2)),
        longestWait("tenant/wait", "a tenant of 1,000", WritesSide.WAIT, WritesSide.DISK_WAIT),
        longestWait(
            "tenant/wait-large",
            "a tenth of the index",
            WritesSide.LARGE_WAIT,
            WritesSide.LARGE_DISK_WAIT));
  }

  private static Comparison<Side> cpu(String id, String work, Side ours, Side other, int times) {
    return new Comparison<>(
        id, "server CPU, whole call: " + work, Unit.MICROS, ours, other, Target.withinTimes(times));
  }

  private static Comparison<Side> longestWait(String id, String deleted, Side ours, Side disk) {
    return new Comparison<>(
        id,
        "longest wait of a put: deleting " + deleted,
        Unit.MILLIS,
        ours,
        disk,
        Target.atMost(100));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Matching matching = matching();
    Corpus phrases = phrases(run);
    try (ServerProcess server = run.serveWithHeap("1g", run.scratch().resolve("data"));
        PrefixClient client = Clients.connect(server.address());
        PrefixClient other = Clients.connect(server.address())) {
      run.progress("loading");
      Index index = RecordWrites.loaded(client, "records", matching, phrases);
      RecordWrites writes = new RecordWrites(server.usage(), index, phrases, run);
      Map<Side, Double> figures = new HashMap<>(writes.bytesPerClick());
      if (sides.contains(WritesSide.BARE_CLICK) || sides.contains(WritesSide.PUT)) {
        figures.putAll(writes.cpu(client, matching));
      }
      if (sides.stream().anyMatch(TenantDeletes.SIDES::contains)) {
        run.progress("deleting tenants");
        Index tenth = RecordWrites.loaded(client, "tenth", matching, phrases.tenth());
        writes.awaitRest();
        figures.putAll(new TenantDeletes(index, other.index(index.name()), run).measure(tenth));
      }
      return figures;
    }
  }
}
