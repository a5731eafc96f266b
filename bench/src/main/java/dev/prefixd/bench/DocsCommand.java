package dev.prefixd.bench;

import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.report.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "docs",
    description = "Copies the saved results into docs/performance.md, and draws its chart.")
final class DocsCommand implements Callable<Integer> {
  @Option(
      names = "--chart",
      description = "Draw the chart even if some tables have no saved result, and so get no bars.")
  boolean chart;

  @Override
  public Integer call() throws IOException {
    Path page = Folders.root().resolve("docs/performance.md");
    Results results = new Results(Folders.results());
    List<String> missing = results.publish(page, page.resolveSibling("performance.svg"), chart);
    System.err.println("Refreshed " + page + ".");
    if (!missing.isEmpty()) {
      System.err.println(
          "Left as they were, with no saved result: " + String.join(", ", missing) + ".");
      System.err.println(chart ? "The chart lacks them." : "So was the chart; see --chart.");
    }
    for (String name : results.unplaced(page)) {
      System.err.printf(
          "To show %1$s, add the lines <!-- figures: %1$s --> and <!-- end -->.%n", name);
    }
    return 0;
  }
}
