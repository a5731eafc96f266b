package dev.prefixd.bench.records;

import dev.prefixd.bench.corpus.Cities;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.KindCommand;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.records.RecordsSide.Work;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.bench.timing.Forks;
import dev.prefixd.server.model.Matching;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;

/** The rows and targets of hard queries on whole records. */
@Command(
    name = "records",
    description = "Filters, boosts and near on a million whole records, in one process.")
public final class RecordsCommand extends KindCommand {
  /** For up to three indexes, whose bases are on the heap. */
  private static final String HEAP = "-Xmx6g";

  @Override
  protected List<Comparison<Side>> table() {
    List<Comparison<Side>> rows = new ArrayList<>();
    rows.add(hard("filter/tags", "two tags: 1 in 50 pass", Work.TAGS));
    rows.add(hard("filter/any", "five any_tags: 1 in 10", Work.ANY));
    rows.add(hard("filter/not", "two not_tags: 1 in 3", Work.NOT));
    rows.add(hard("filter/tags-any", "tags and any_tags: 1 in 500", Work.TAGS_ANY));
    rows.add(hard("filter/tags-not", "tags and not_tags: 1 in 150", Work.TAGS_NOT));
    rows.add(hard("filter/any-not", "any_tags and not_tags: 1 in 30", Work.ANY_NOT));
    rows.add(hard("filter/all", "all three: 1 in 1,500", Work.TAGS_ANY_NOT));
    rows.add(hard("filter/tenant", "a tag on 1,000 entries", Work.TENANT));
    rows.add(hard("boosts", "16 boosts", Work.BOOSTS));
    rows.add(hard("equal", "all weights equal", Work.EQUAL_WEIGHTS));
    rows.add(hard("clicks", "after Zipf clicks", Work.CLICKED));
    if (kind() == Matching.RELEVANCE) {
      rows.add(row("near/one", "near, one letter", Work.ONE_LETTER_NEAR, Work.ONE_LETTER, 10));
      rows.add(row("near/two", "near, two letters", Work.TWO_LETTERS_NEAR, Work.TWO_LETTERS, 10));
    }
    rows.add(row("growth", "ten times the entries", Work.PLAIN, Work.TENTH, 4));
    return rows;
  }

  private Comparison<Side> hard(String id, String work, Work ours) {
    return row(id, work, ours, Work.PLAIN, 3);
  }

  private Comparison<Side> row(String id, String work, Work ours, Work other, int times) {
    return new Comparison<>(
        id,
        work + ", in process",
        Unit.MICROS,
        new RecordsSide(kind(), ours),
        new RecordsSide(kind(), other),
        Target.withinTimes(times));
  }

  private Matching kind() {
    return Matching.valueOf(matching().name());
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    // This also fetches them, which the fork could not.
    run.note(
        String.format(
            Locale.ROOT, "Cities that the records lie around: %,d.", Cities.load().size()));
    return new Forks(phrases(run), run, HEAP).time(sides);
  }
}
