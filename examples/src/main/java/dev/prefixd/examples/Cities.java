package dev.prefixd.examples;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Location;
import dev.prefixd.client.Matching;
import dev.prefixd.client.Near;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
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
    IndexOptions options =
        IndexOptions.defaults()
            .withMatching(Matching.RELEVANCE)
            .withSearchFields("country", "state");
    Index cities = client.createIndexIfAbsent("cities", options);
    try (Stream<Entry> rows = Files.lines(file).skip(1).map(Cities::parse)) {
      out.println("loaded " + cities.replaceAll(rows).loaded() + " cities");
    }

    out.println("no accents: " + show(cities.suggest("zuri")));
    out.println("a typo and a word too many: " + best(cities.suggest("new yrok city hall")));
    out.println("an alias: " + best(cities.suggest("big a")));
    out.println("a field: " + best(cities.suggest("paris tx")));
    out.println("a tag: " + show(cities.suggest(SuggestQuery.prefix("camb").withTags("US"))));
    SuggestQuery nearBoston = SuggestQuery.prefix("spring").withNear(Near.of(42.36, -71.06));
    out.println("nearby: " + best(cities.suggest(nearBoston)));

    cities.increment(EntryKey.of("Springfield", "US-IL"), 100_000);
    out.println("after clicks: " + show(cities.suggestAsync("spring").join()));

    try (Stream<Entry> all = cities.search("san ")) {
      out.println("in order: " + all.map(Entry::term).toList());
    }
  }

  /** Reads the columns term, weight, id, tags, aliases, country, state, latitude and longitude. */
  private static Entry parse(String line) {
    String[] cells = line.split("\t", -1);
    return Entry.of(cells[0], Double.parseDouble(cells[1]))
        .withId(cells[2])
        .withTags(list(cells[3]))
        .withAliases(list(cells[4]))
        .withFields(Map.of("country", cells[5], "state", cells[6]))
        .withLocation(new Location(Double.parseDouble(cells[7]), Double.parseDouble(cells[8])));
  }

  private static List<String> list(String cell) {
    return cell.isEmpty() ? List.of() : List.of(cell.split("\\|"));
  }

  private static String best(List<Suggestion> suggestions) {
    return highlight(suggestions.get(0));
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
