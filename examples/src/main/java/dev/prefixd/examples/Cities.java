package dev.prefixd.examples;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Loads a list of cities into the index "cities", and asks what a search box would. With a server
 * running, from the project's root:
 *
 * <pre>
 * java -cp server/target/prefixd.jar examples/src/main/java/dev/prefixd/examples/Cities.java \
 *     localhost:50051 examples/cities.tsv
 * </pre>
 */
public final class Cities {
  private Cities() {}

  public static void main(String[] args) throws IOException {
    if (args.length != 2) {
      System.err.println("usage: Cities HOST:PORT CITIES.tsv");
      System.exit(2);
    }
    try (PrefixClient client = PrefixClient.connect(args[0])) {
      run(client, Path.of(args[1]), System.out);
    }
  }

  static void run(PrefixClient client, Path file, PrintStream out) throws IOException {
    Index cities = open(client);
    try (Stream<Entry> rows = Files.lines(file).skip(1).map(Cities::parse)) {
      out.println("loaded " + cities.replaceAll(rows).loaded() + " cities");
    }

    out.println("no accents: " + show(cities.suggest("zur")));
    out.println("any word, exact first: " + show(cities.suggest("york")));
    out.println("any order: " + show(cities.suggest("york ne")));
    out.println("no punctuation: " + show(cities.suggest("st lou")));
    out.println("an alias: " + show(cities.suggest("big a")));
    out.println(
        "a typo: " + show(cities.suggest(SuggestQuery.prefix("amstredam").withFuzzy(true))));
    out.println("a tag: " + show(cities.suggest(SuggestQuery.prefix("par").withTags("US"))));

    cities.increment(EntryKey.of("Springfield", "US-IL"), 100_000);
    out.println("after clicks: " + show(cities.suggestAsync("spring").join()));

    try (Stream<Entry> all = cities.search("san ")) {
      out.println("in order: " + all.map(Entry::term).toList());
    }
  }

  private static Index open(PrefixClient client) {
    try {
      return client.createIndex("cities", IndexOptions.defaults().withMatching(Matching.WORDS));
    } catch (PrefixException.AlreadyExists e) {
      return client.index("cities");
    }
  }

  /** Reads the columns term, weight, id, tags and aliases. */
  private static Entry parse(String line) {
    String[] cells = line.split("\t", -1);
    return Entry.of(cells[0], Double.parseDouble(cells[1]))
        .withId(cells[2])
        .withTags(list(cells[3]))
        .withAliases(list(cells[4]));
  }

  private static List<String> list(String cell) {
    return cell.isEmpty() ? List.of() : List.of(cell.split("\\|"));
  }

  private static String show(List<Suggestion> suggestions) {
    return suggestions.stream().map(Cities::highlight).collect(Collectors.joining(", "));
  }

  private static String highlight(Suggestion suggestion) {
    String text = suggestion.matchedText();
    StringBuilder line = new StringBuilder();
    int done = 0;
    for (Highlight part : suggestion.highlights()) {
      line.append(text, done, part.start());
      line.append('[').append(text, part.start(), part.end()).append(']');
      done = part.end();
    }
    return line + text.substring(done) + " (" + suggestion.entry().id() + ")";
  }
}
