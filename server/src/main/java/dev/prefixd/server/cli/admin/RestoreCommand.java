package dev.prefixd.server.cli.admin;

import dev.prefixd.server.cli.shell.Output;
import dev.prefixd.server.store.Backups;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "restore",
    description = "Verify a backup, and fill an empty data folder from it. Needs no server.",
    footer = {
      "  prefixd restore monday.bak --data /var/lib/prefixd",
      "  prefixd restore monday.bak --verify-only"
    })
public final class RestoreCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "What `prefixd backup` saved.")
  Path file = Path.of("");

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description = "The folder to fill; it must be empty or absent. Default: ./prefixd-data.")
  Path data = Path.of("prefixd-data");

  @Option(names = "--verify-only", description = "Check the backup, and write nothing.")
  boolean verifyOnly;

  @Mixin Output output;

  @Override
  public Integer call() throws IOException {
    if (verifyOnly) {
      BackupCommand.report(output, "verified " + file, Backups.verify(file));
    } else {
      BackupCommand.report(output, "restored " + data, Backups.restore(file, data));
    }
    return ExitCode.OK;
  }
}
