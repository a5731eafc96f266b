package dev.prefixd.bench;

import dev.prefixd.bench.harness.BenchException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** Dispatches to one benchmark. */
@Command(
    name = "bench/run",
    description = "Measures prefixd beside its peers. Exits 1 if a target is missed.",
    subcommands = {})
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Main())
            .setExecutionExceptionHandler(
                (failure, command, parsed) -> {
                  if (!(failure instanceof BenchException)) {
                    throw failure;
                  }
                  command.getErr().println("bench: " + failure.getMessage());
                  return 1;
                })
            .execute(args));
  }
}
