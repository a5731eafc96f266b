package dev.prefixd.bench;

import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.report.Results;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(name = "docs", description = "Writes the saved results into " + DocsCommand.PAGE + ".")
final class DocsCommand implements Callable<Integer> {
  static final String PAGE = "docs/reference/measurements.md";

  @Override
  public Integer call() throws IOException {
    List<String> kept = new Results(Folders.results()).publish(Folders.root().resolve(PAGE));
    System.err.println("Wrote " + PAGE + ".");
    if (!kept.isEmpty()) {
      System.err.println(
          "Left as they were, with no saved result: " + String.join(", ", kept) + ".");
    }
    return 0;
  }
}
