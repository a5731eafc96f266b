package dev.prefixd.bench;

import dev.prefixd.bench.cluster.ClusterCommand;
import dev.prefixd.bench.engine.EngineCommand;
import dev.prefixd.bench.engine.ReleaseCommand;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Leftovers;
import dev.prefixd.bench.meilisearch.KeystrokesCommand;
import dev.prefixd.bench.opensearch.OpenSearchCommand;
import dev.prefixd.bench.quality.QualityCommand;
import dev.prefixd.bench.records.RecordsCommand;
import dev.prefixd.bench.scale.BulkCommand;
import dev.prefixd.bench.scale.ClusterBulkCommand;
import dev.prefixd.bench.scale.ScaleCommand;
import dev.prefixd.bench.scale.WritesCommand;
import dev.prefixd.bench.server.HttpCommand;
import dev.prefixd.bench.server.ServerCommand;
import dev.prefixd.bench.soak.SoakCommand;
import dev.prefixd.bench.storage.StorageCommand;
import dev.prefixd.bench.words.WordsCommand;
import dev.prefixd.client.PrefixException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Dispatches to one benchmark. */
@Command(
    name = "bench/run",
    description = "Measures prefixd beside its peers. Exits 1 if a target is missed.",
    subcommands = {
      EngineCommand.class,
      ReleaseCommand.class,
      WordsCommand.class,
      RecordsCommand.class,
      QualityCommand.class,
      KeystrokesCommand.class,
      ServerCommand.class,
      HttpCommand.class,
      OpenSearchCommand.class,
      StorageCommand.class,
      BulkCommand.class,
      ClusterBulkCommand.class,
      ScaleCommand.class,
      WritesCommand.class,
      ClusterCommand.class,
      SoakCommand.class,
      DocsCommand.class,
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] args) {
    Leftovers.removeAtExit();
    System.exit(
        new CommandLine(new Main())
            .setOut(utf8(System.out))
            .setErr(utf8(System.err))
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  if (!(failure instanceof BenchException || failure instanceof PrefixException)) {
                    throw failure;
                  }
                  command.getErr().println("bench: " + failure.getMessage());
                  return 1;
                })
            .execute(args));
  }

  /** Tables and terms are not ASCII, whatever the locale says. */
  private static PrintWriter utf8(PrintStream stream) {
    return new PrintWriter(stream, true, StandardCharsets.UTF_8);
  }
}
