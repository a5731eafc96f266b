package dev.prefixd.bench;

import dev.prefixd.bench.cluster.ClusterCommand;
import dev.prefixd.bench.engine.EngineCommand;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Leftovers;
import dev.prefixd.bench.keystrokes.KeystrokesCommand;
import dev.prefixd.bench.keystrokes.LuceneCommand;
import dev.prefixd.bench.quality.QualityCommand;
import dev.prefixd.bench.records.RecordsCommand;
import dev.prefixd.bench.scale.LoadCommand;
import dev.prefixd.bench.scale.ScaleCommand;
import dev.prefixd.bench.server.ServerCommand;
import dev.prefixd.bench.soak.SoakCommand;
import dev.prefixd.bench.words.WordsCommand;
import dev.prefixd.bench.writes.BulkCommand;
import dev.prefixd.bench.writes.WritesCommand;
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
      QualityCommand.class,
      KeystrokesCommand.class,
      LuceneCommand.class,
      LoadCommand.class,
      ScaleCommand.class,
      RecordsCommand.class,
      WritesCommand.class,
      WordsCommand.class,
      EngineCommand.class,
      ServerCommand.class,
      ClusterCommand.class,
      BulkCommand.class,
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
