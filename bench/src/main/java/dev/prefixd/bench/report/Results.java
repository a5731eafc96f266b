package dev.prefixd.bench.report;

import com.google.common.io.MoreFiles;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A folder with the latest result of each benchmark. Git ignores it, and holds each figure only in
 * the page that {@link #publish} writes.
 */
public final class Results {
  private static final String INTRODUCTION =
      """
      # Measurements

      `bench/run docs` writes this page. [Benchmarks](benchmarks.md) has the method of each table, and
      [Performance](../performance.md) a summary. Compare times only within one table.

      `10×` means ten times as fast, or as small, as the best figure beside it. `1.3× cost` means 1.3 times
      as slow, or as large.
      """;

  private static final Pattern SECTION = Pattern.compile("(?ms)^## ([^\\n]+)\\n(.*?)(?=^## |\\z)");
  private static final Gson GSON =
      new GsonBuilder().setPrettyPrinting().serializeSpecialFloatingPointValues().create();

  private final Path folder;

  public Results(Path folder) {
    this.folder = folder;
  }

  /** Returns the file that it wrote. */
  public Path save(Report report) throws IOException {
    Files.createDirectories(folder);
    return Files.writeString(file(report), GSON.toJson(report));
  }

  /**
   * Puts some rows into the saved result of their benchmark, or starts one with them.
   *
   * @param order the ids of all the benchmark's rows
   */
  public Path update(Report part, List<String> order) throws IOException {
    return save(Files.exists(file(part)) ? read(file(part)).updatedBy(part, order) : part);
  }

  /**
   * Writes a page with a section for each saved result, and keeps the other sections that it has.
   *
   * @return the names of those others
   */
  public List<String> publish(Path page) throws IOException {
    Map<String, String> sections = new TreeMap<>();
    if (Files.exists(page)) {
      SECTION
          .matcher(Files.readString(page))
          .results()
          .forEach(section -> sections.put(section.group(1).strip(), section.group(2)));
    }
    List<String> kept = new ArrayList<>(sections.keySet());
    for (Path file : files()) {
      Report report = read(file);
      sections.put(report.name(), Tables.markdown(report));
      kept.remove(report.name());
    }
    StringBuilder text = new StringBuilder(INTRODUCTION);
    sections.forEach(
        (name, tables) -> text.append("\n## " + name + "\n\n" + tables.strip() + "\n"));
    MoreFiles.createParentDirectories(page);
    Files.writeString(page, text);
    return kept;
  }

  private List<Path> files() throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(file -> file.toString().endsWith(".json")).toList();
    }
  }

  private Path file(Report report) {
    return folder.resolve(report.name() + ".json");
  }

  private static Report read(Path file) throws IOException {
    return GSON.fromJson(Files.readString(file), Report.class);
  }
}
