package dev.prefixd.bench.report;

import com.google.common.io.MoreFiles;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A folder with the latest result of each benchmark, from which the manual gets its figures. */
public final class Results {

  private static final Pattern BLOCK =
      Pattern.compile("(<!-- figures: (\\S+) -->\\R).*?(<!-- end -->)", Pattern.DOTALL);
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeSpecialFloatingPointValues().create();

  private final Path folder;

  public Results(Path folder) {
    this.folder = folder;
  }

  /** Writes the report as JSON, Markdown and SVG, and returns the Markdown file. */
  public Path save(Report report) throws IOException {
    Files.createDirectories(folder);
    Files.writeString(folder.resolve(report.name() + ".json"), GSON.toJson(report));
    Files.writeString(folder.resolve(report.name() + ".svg"), Chart.draw(List.of(report)));
    return Files.writeString(folder.resolve(report.name() + ".md"), Tables.markdown(report));
  }

  /**
   * Puts some rows into the saved result of their benchmark, or starts one with them.
   *
   * @param order the ids of all the benchmark's rows
   */
  public Path update(Report part, List<String> order) throws IOException {
    return save(read(part.name()).map(saved -> saved.updatedBy(part, order)).orElse(part));
  }

  /**
   * Rewrites the blocks of a page that lie between {@code <!-- figures: NAME -->} and {@code <!--
   * end -->}, and draws the chart from the same results. The chart is left as it is if it would
   * lose a block's bars, unless {@code partialChart} allows that.
   *
   * @return the runs that have no result, whose blocks were left as they were
   */
  public List<String> publish(Path page, Path chart, boolean partialChart) throws IOException {
    String text = Files.readString(page);
    List<Report> reports = new ArrayList<>();
    List<String> missing = new ArrayList<>();
    for (String name : blocks(text)) {
      read(name).ifPresentOrElse(reports::add, () -> missing.add(name));
    }
    for (Report report : reports) {
      text = fill(text, report.name(), Tables.markdown(report));
    }
    if (!reports.isEmpty() && (missing.isEmpty() || partialChart)) {
      Files.writeString(chart, Chart.draw(reports));
    }
    Files.writeString(page, text);
    return missing;
  }

  /** The names of the saved results for which a page has no block. */
  public List<String> unplaced(Path page) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    List<String> placed = blocks(Files.readString(page));
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(".json"))
          .map(MoreFiles::getNameWithoutExtension)
          .filter(name -> !placed.contains(name))
          .sorted()
          .toList();
    }
  }

  private static List<String> blocks(String page) {
    return BLOCK.matcher(page).results().map(block -> block.group(2)).toList();
  }

  private Optional<Report> read(String name) throws IOException {
    Path file = folder.resolve(name + ".json");
    return Files.exists(file)
        ? Optional.of(GSON.fromJson(Files.readString(file), Report.class))
        : Optional.empty();
  }

  private static String fill(String page, String name, String contents) {
    return BLOCK
        .matcher(page)
        .replaceAll(
            block ->
                Matcher.quoteReplacement(
                    block.group(2).equals(name)
                        ? block.group(1) + "\n" + contents + "\n" + block.group(3)
                        : block.group()));
  }
}
