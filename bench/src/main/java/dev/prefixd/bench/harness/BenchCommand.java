package dev.prefixd.bench.harness;

import static java.util.stream.Collectors.toCollection;

import dev.prefixd.bench.report.Report;
import dev.prefixd.bench.report.Results;
import dev.prefixd.bench.report.Tables;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** A benchmark: it measures the sides that its rows need, prints the table, and judges it. */
public abstract class BenchCommand<S extends Side> implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--only",
      split = ",",
      paramLabel = "ROW",
      description = "Measure these rows alone. \"filter\" stands for \"filter/any\" and its like.")
  List<String> only = new ArrayList<>();

  @Option(names = "--save", description = "With --only, put these rows into the saved result.")
  boolean save;

  @Option(
      names = "--quick",
      description = "A smoke run on little data: answers are checked, targets are not.")
  boolean quick;

  @Option(
      names = "--rounds",
      paramLabel = "N",
      description = "Take each median over this many rounds.")
  @Nullable Integer rounds;

  @Option(
      names = "--jvm-arg",
      paramLabel = "FLAG",
      description = "Pass a flag to each measured JVM, and save no result. May be repeated.")
  List<String> jvmArgs = new ArrayList<>();

  /** The rows, in the order they are shown. */
  protected abstract List<Comparison<S>> table();

  /** Checks the answers of these sides, and returns a figure for each. */
  protected abstract Map<S, Double> measure(Set<S> sides, Run run) throws IOException;

  @Override
  public final Integer call() throws IOException {
    if (rounds != null && rounds < 1) {
      throw new ParameterException(spec.commandLine(), "--rounds must be at least 1");
    }
    if (save && (quick || !jvmArgs.isEmpty())) {
      throw new ParameterException(
          spec.commandLine(), "--save goes with neither --quick nor --jvm-arg");
    }
    Report report = report(chosenRows());
    spec.commandLine().getOut().append("\n").append(Tables.text(report)).flush();
    if (quick) {
      spec.commandLine()
          .getErr()
          .println("\nA smoke run: the answers agree, and the figures mean nothing.");
      return 0;
    }
    if (save || (only.isEmpty() && jvmArgs.isEmpty())) {
      Results results = new Results(Folders.results());
      Path saved =
          only.isEmpty()
              ? results.save(report)
              : results.update(report, table().stream().map(Comparison::id).toList());
      spec.commandLine().getErr().println("\nSaved " + saved);
    }
    return report.passes() ? 0 : 1;
  }

  private Report report(List<Comparison<S>> rows) throws IOException {
    try (Scratch scratch = Scratch.create()) {
      Run run = new Run(quick, rounds, jvmArgs, scratch);
      Map<S, Double> figures =
          measure(
              rows.stream().flatMap(Comparison::sides).collect(toCollection(LinkedHashSet::new)),
              run);
      run.progress("done");
      String command =
          spec.commandLine().getParseResult().originalArgs().stream()
              .map(arg -> sources().anyMatch(arg::equals) ? fileName(arg) : arg)
              .collect(Collectors.joining(" "));
      return new Report(
          reportName(),
          List.of(
              "`bench/run %s`, %s: %s."
                  .formatted(command, LocalDate.now(ZoneOffset.UTC), Machine.describe())),
          rows.stream().map(row -> row.toRow(figures)).toList(),
          run.notes());
    }
  }

  /** The command's name, followed by those of its sources. */
  private String reportName() {
    return Stream.concat(Stream.of(spec.name()), sources().map(BenchCommand::fileName))
        .collect(Collectors.joining("-"));
  }

  private Stream<String> sources() {
    return spec.positionalParameters().stream()
        .flatMap(source -> source.originalStringValues().stream());
  }

  /** A result is published, and where a source lay is of no use to its readers. */
  private static String fileName(String path) {
    return String.valueOf(Path.of(path).getFileName());
  }

  private List<Comparison<S>> chosenRows() {
    List<Comparison<S>> table = table();
    List<String> ids = table.stream().map(Comparison::id).distinct().toList();
    for (String id : only) {
      if (table.stream().noneMatch(row -> row.isNamed(id))) {
        throw new ParameterException(
            spec.commandLine(), "No row \"" + id + "\". The rows are " + String.join(", ", ids));
      }
    }
    return table.stream()
        .filter(row -> only.isEmpty() || only.stream().anyMatch(row::isNamed))
        .toList();
  }
}
