package dev.prefixd.server.cli;

import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Infix;
import dev.prefixd.client.Matching;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that choose an index's options. */
final class IndexFlags {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--matching",
      paramLabel = "KIND",
      description =
          "words finds words in any order, whatever their punctuation; folded (a new index's"
              + " default) only ignores case and accents; exact ignores nothing.")
  @Nullable Matching matching;

  @Option(
      names = "--infix",
      paramLabel = "KIND",
      description =
          "Where else a folded or exact index suggests: none (a new index's default), words or"
              + " substrings.")
  @Nullable Infix infix;

  @Option(
      names = "--synonyms",
      paramLabel = "FILE",
      description = "For --matching words. Each line is a group, such as: st, saint")
  @Nullable Path synonyms;

  private @Nullable List<List<String>> groups;

  /** Whether one of the flags was typed. A variable may be meant for another command. */
  boolean isSet() {
    return Stream.of("--matching", "--infix", "--synonyms")
        .anyMatch(command.commandLine().getParseResult()::hasMatchedOption);
  }

  /** The given options, with those that a flag states changed. */
  IndexOptions over(IndexOptions options) {
    // A word index matches at every word by itself, so it takes the place of an index's infix.
    Infix unstated = matching == Matching.WORDS ? Infix.NONE : options.infix();
    if (synonyms != null && groups == null) {
      groups = SynonymFile.read(synonyms);
    }
    return options
        .withMatching(matching != null ? matching : options.matching())
        .withInfix(infix != null ? infix : unstated)
        .withSynonyms(groups != null ? groups : options.synonyms());
  }

  /** As {@link #over(IndexOptions)}, in the server's own types. */
  dev.prefixd.server.model.IndexOptions over(dev.prefixd.server.model.IndexOptions options) {
    return toModel(
        over(
            IndexOptions.defaults()
                .withMatching(Matching.valueOf(options.matching().name()))
                .withInfix(Infix.valueOf(options.infix().name()))
                .withSynonyms(options.synonyms())));
  }

  static dev.prefixd.server.model.IndexOptions toModel(IndexOptions options) {
    return new dev.prefixd.server.model.IndexOptions(
        dev.prefixd.server.model.Matching.valueOf(options.matching().name()),
        dev.prefixd.server.model.Infix.valueOf(options.infix().name()),
        options.synonyms());
  }

  static String describe(IndexOptions options) {
    int groups = options.synonyms().size();
    return "matching "
        + word(options.matching())
        + ", infix "
        + word(options.infix())
        + (groups == 0
            ? ""
            : ", " + groups + (groups == 1 ? " group" : " groups") + " of synonyms");
  }

  static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
