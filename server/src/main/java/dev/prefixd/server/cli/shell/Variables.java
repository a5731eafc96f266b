package dev.prefixd.server.cli.shell;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IDefaultValueProvider;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives each flag that was not typed the value of its {@code PREFIXD_} variable. */
public final class Variables implements IDefaultValueProvider {
  private final Console console;
  private final List<String> typed;

  public Variables(Console console, String... args) {
    this.console = console;
    this.typed = Arrays.stream(args).takeWhile(arg -> !arg.equals("--")).toList();
  }

  public static String nameOf(OptionSpec option) {
    return "PREFIXD_"
        + option.longestName().substring(2).replace('-', '_').toUpperCase(Locale.ROOT);
  }

  @Override
  public @Nullable String defaultValue(ArgSpec arg) {
    // Build scripts commonly set PREFIXD_VERSION for reasons of their own.
    if (!(arg instanceof OptionSpec option) || option.usageHelp() || option.versionHelp()) {
      return null;
    }
    String value = console.env(nameOf(option));
    // picocli takes a typed switch to mean the opposite of its default.
    if (value == null || typed.contains(option.longestName())) {
      return null;
    }
    if (option.typeInfo().isBoolean()) {
      return switch (value.toLowerCase(Locale.ROOT)) {
        case "1", "yes", "on" -> "true";
        case "0", "no", "off" -> "false";
        default -> value;
      };
    }
    // It would also expand ${...} in a default.
    return value.replace("$", "$$");
  }
}
