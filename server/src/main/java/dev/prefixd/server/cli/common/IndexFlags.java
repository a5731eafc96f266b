package dev.prefixd.server.cli.common;

import dev.prefixd.client.Identity;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Infix;
import dev.prefixd.client.Matching;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;
import picocli.CommandLine.TypeConversionException;

/** The flags that choose an index's options. */
public final class IndexFlags {
  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  @Option(
      names = "--matching",
      paramLabel = "KIND",
      description =
          "relevance is for a search box, and forgives typos and extra words; words finds words in"
              + " any order; folded (a new index's default) only ignores case and accents; exact"
              + " ignores nothing.")
  public @Nullable Matching matching;

  @Option(
      names = "--infix",
      paramLabel = "KIND",
      description =
          "Where else a folded or exact index suggests: none (a new index's default), words or"
              + " substrings.")
  public @Nullable Infix infix;

  @Option(
      names = "--synonyms",
      paramLabel = "FILE",
      description = "For --matching words or relevance. Each line is a group, such as: st, saint")
  public @Nullable Path synonyms;

  @Option(
      names = "--search-fields",
      paramLabel = "NAME",
      split = ",",
      description =
          "The fields that a relevance index searches, or none. From a file, these columns are stored too.")
  public @Nullable List<String> searchFields;

  @Option(
      names = "--identity",
      paramLabel = "KIND",
      converter = IdentityName.class,
      description = "What tells entries apart: term-and-id (a new index's default), or id.")
  public @Nullable Identity identity;

  /** Whether one of the flags was typed. A variable may be meant for another command. */
  public boolean isSet() {
    return Stream.of("--matching", "--infix", "--synonyms", "--search-fields", "--identity")
        .anyMatch(command.commandLine().getParseResult()::hasMatchedOption);
  }

  /** The items of --search-fields, each a name or NAME=COLUMN. */
  List<String> searchColumns() {
    return searchFields == null || searchFields.equals(List.of("none")) ? List.of() : searchFields;
  }

  /** The given options, with those that a flag states changed. */
  public IndexOptions over(IndexOptions options) {
    List<String> searched = List.copyOf(FieldNames.parse(searchColumns()).keySet());
    Matching kind =
        matching != null ? matching : searched.isEmpty() ? options.matching() : Matching.RELEVANCE;
    if (kind != Matching.RELEVANCE && !searched.isEmpty()) {
      throw CommandFailure.usage("--search-fields needs --matching relevance");
    }
    // Matching by words takes the place of an index's infix, and only one kind has search fields.
    boolean byWords = kind == Matching.WORDS || kind == Matching.RELEVANCE;
    return options
        .withMatching(kind)
        .withInfix(infix != null ? infix : byWords ? Infix.NONE : options.infix())
        .withSynonyms(
            synonyms == null
                ? options.synonyms()
                : SynonymFile.read(synonyms, kind == Matching.RELEVANCE))
        .withSearchFields(
            searchFields == null && kind == Matching.RELEVANCE ? options.searchFields() : searched)
        .withIdentity(identity != null ? identity : options.identity());
  }

  public static IndexOptions toClient(dev.prefixd.server.model.IndexOptions options) {
    return IndexOptions.defaults()
        .withMatching(Matching.valueOf(options.matching().name()))
        .withInfix(Infix.valueOf(options.infix().name()))
        .withSynonyms(options.synonyms())
        .withSearchFields(options.searchFields())
        .withIdentity(Identity.valueOf(options.identity().name()));
  }

  public static dev.prefixd.server.model.IndexOptions toModel(IndexOptions options) {
    return new dev.prefixd.server.model.IndexOptions(
        dev.prefixd.server.model.Matching.valueOf(options.matching().name()),
        dev.prefixd.server.model.Infix.valueOf(options.infix().name()),
        options.synonyms(),
        options.searchFields(),
        dev.prefixd.server.model.Identity.valueOf(options.identity().name()));
  }

  public static String describe(IndexOptions options) {
    int groups = options.synonyms().size();
    return "matching "
        + word(options.matching())
        + ", infix "
        + word(options.infix())
        + (groups == 0 ? "" : ", " + groups + (groups == 1 ? " group" : " groups") + " of synonyms")
        + (options.searchFields().isEmpty()
            ? ""
            : ", search fields " + String.join(",", options.searchFields()))
        + (options.identity() == Identity.ID ? ", identity id" : "");
  }

  public static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static final class IdentityName implements ITypeConverter<Identity> {
    @Override
    public Identity convert(String text) {
      return Stream.of(Identity.values())
          .filter(value -> word(value).equalsIgnoreCase(text.replace('_', '-')))
          .findFirst()
          .orElseThrow(
              () -> new TypeConversionException("'" + text + "' is not id or term-and-id"));
    }
  }
}
