package dev.prefixd.server.cli;

import static java.util.Objects.requireNonNullElse;

import dev.prefixd.server.cli.admin.BackupCommand;
import dev.prefixd.server.cli.admin.ClusterCommand;
import dev.prefixd.server.cli.admin.HealthCommand;
import dev.prefixd.server.cli.admin.IndexCommand;
import dev.prefixd.server.cli.admin.RestoreCommand;
import dev.prefixd.server.cli.common.ErrorReport;
import dev.prefixd.server.cli.query.CommonPrefixCommand;
import dev.prefixd.server.cli.query.CountCommand;
import dev.prefixd.server.cli.query.ExportCommand;
import dev.prefixd.server.cli.query.GetCommand;
import dev.prefixd.server.cli.query.PrefixesOfCommand;
import dev.prefixd.server.cli.query.SearchCommand;
import dev.prefixd.server.cli.query.SuggestCommand;
import dev.prefixd.server.cli.query.TryCommand;
import dev.prefixd.server.cli.serve.ServeCommand;
import dev.prefixd.server.cli.shell.Arguments;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.cli.shell.Variables;
import dev.prefixd.server.cli.write.DeleteCommand;
import dev.prefixd.server.cli.write.ImportCommand;
import dev.prefixd.server.cli.write.IncrementCommand;
import dev.prefixd.server.cli.write.PutCommand;
import dev.prefixd.server.cli.write.UpdateCommand;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;

/** The {@code prefixd} command. Exit code 0 is success, 1 a failure, 2 a wrong call. */
@Command(
    name = "prefixd",
    synopsisSubcommandLabel = "COMMAND",
    description = {
      "Prefix search and ranked autocomplete over gRPC.",
      "",
      "Every flag also reads PREFIXD_<FLAG>: --server reads PREFIXD_SERVER.",
      "Put -- before a term that starts with a dash."
    },
    footer = {
      "  prefixd serve --load examples/cities.tsv",
      "  prefixd suggest par",
      "  prefixd import --help"
    })
public final class Main implements Console.Holder {
  /** In the order that help lists them. */
  private static final List<Class<?>> COMMANDS =
      List.of(
          ServeCommand.class,
          ImportCommand.class,
          ExportCommand.class,
          SearchCommand.class,
          SuggestCommand.class,
          TryCommand.class,
          CountCommand.class,
          GetCommand.class,
          PutCommand.class,
          UpdateCommand.class,
          DeleteCommand.class,
          IncrementCommand.class,
          PrefixesOfCommand.class,
          CommonPrefixCommand.class,
          IndexCommand.class,
          BackupCommand.class,
          RestoreCommand.class,
          HealthCommand.class,
          ClusterCommand.class,
          CompletionCommand.class);

  final Console console;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main(Console console) {
    this.console = console;
  }

  public static void main(String[] args) {
    widenCommonPool();
    System.exit(run(Console.system(), args));
  }

  /**
   * On one or two cores CompletableFuture starts a new thread for each task, and Ratis gives it one
   * for every append. This must run before the JVM makes its common pool.
   */
  private static void widenCommonPool() {
    if (Runtime.getRuntime().availableProcessors() <= 2) {
      System.getProperties()
          .putIfAbsent("java.util.concurrent.ForkJoinPool.common.parallelism", "2");
    }
  }

  static int run(Console console, String... args) {
    int exit = ExitCode.OK;
    try {
      exit = execute(console, Arguments.decode(args));
      console.flush();
      return exit;
    } catch (RuntimeException | OutOfMemoryError e) {
      // A command that has failed has said why, whatever then happens to its output.
      return exit != ExitCode.OK ? exit : ErrorReport.report(e, console);
    }
  }

  private static int execute(Console console, String[] args) {
    StringWriter help = new StringWriter();
    int exit =
        commandLine(console, args)
            .setOut(new PrintWriter(help))
            .setParameterExceptionHandler((e, unused) -> ErrorReport.report(e, console))
            .setExecutionExceptionHandler((e, command, parsed) -> ErrorReport.report(e, console))
            .execute(args);
    console.print(help.toString());
    return exit;
  }

  /**
   * Builds the command that the arguments name, or all if they name none. Reflecting on every
   * command would take longer than most of them run.
   */
  public static CommandLine commandLine(Console console, String... args) {
    String name = args.length == 0 ? "" : args[0];
    CommandLine root = new CommandLine(new Main(console));
    List<Class<?>> named =
        COMMANDS.stream().filter(c -> c.getAnnotation(Command.class).name().equals(name)).toList();
    if (!name.equals("--version")) {
      (named.isEmpty() ? COMMANDS : named).forEach(root::addSubcommand);
    }
    root.getCommandSpec()
        .version(
            "prefixd "
                + requireNonNullElse(
                    Main.class.getPackage().getImplementationVersion(), "(not packaged)"));
    styleHelp(root);
    // Terms are arbitrary text: "@home" names no file, and "-hello" is not -h.
    return root.setExpandAtFiles(false)
        .setPosixClusteredShortOptionsAllowed(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setColorScheme(
            CommandLine.Help.defaultColorScheme(console.hasColor() ? Ansi.ON : Ansi.OFF))
        .registerConverter(Path.class, Main::path)
        .setDefaultValueProvider(new Variables(console, args));
  }

  private static void styleHelp(CommandLine command) {
    command
        .getCommandSpec()
        .usageMessage()
        .width(100)
        .longOptionsMaxWidth(28)
        .abbreviateSynopsis(true)
        .sortOptions(false)
        .parameterListHeading("%n")
        .optionListHeading("%nOptions:%n")
        .commandListHeading("%nCommands:%n")
        .footerHeading("%nExamples:%n");
    command.getSubcommands().values().forEach(Main::styleHelp);
  }

  private static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new TypeConversionException(ErrorReport.describe(e));
    }
  }

  @Override
  public Console console() {
    return console;
  }
}
