package dev.prefixd.server.cli;

import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Infix;
import dev.prefixd.client.Matching;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that fix an index's options when it is created. */
final class NewIndexOptions {
  @Option(
      names = "--matching",
      paramLabel = "KIND",
      description = "folded (the default) ignores case and accents; exact does not.")
  @Nullable Matching matching;

  @Option(
      names = "--infix",
      paramLabel = "KIND",
      description = "Where else suggestions match: none (the default), words or substrings.")
  @Nullable Infix infix;

  /** The given options, with those that a flag states changed. */
  IndexOptions over(IndexOptions options) {
    return options
        .withMatching(matching != null ? matching : options.matching())
        .withInfix(infix != null ? infix : options.infix());
  }

  static String describe(IndexOptions options) {
    return "matching " + word(options.matching()) + ", infix " + word(options.infix());
  }

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
