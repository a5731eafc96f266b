package dev.prefixd.bench;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.report.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "docs",
    description = "Copies the saved results into docs/performance.md, and draws its chart.")
final class DocsCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException {
    Path page = Folders.root().resolve("docs/performance.md");
    List<String> missing =
        new Results(Folders.results()).publish(page, page.resolveSibling("performance.svg"));
    if (!missing.isEmpty()) {
      throw new BenchException(
          "no saved result of "
              + String.join(", ", missing)
              + "; those tables were left as they were, and the chart lacks them");
    }
    System.err.println("Refreshed " + page + " and its chart.");
    return 0;
  }
}
