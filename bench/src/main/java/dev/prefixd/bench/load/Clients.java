package dev.prefixd.bench.load;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.Suggestion;
import dev.prefixd.server.text.Folding;
import java.time.Duration;
import java.util.List;

/** The SDK as the benchmarks use it. */
public final class Clients {
  /** The depth of every row with many calls in flight. */
  public static final int MANY = 64;

  /** For calls that rewrite a whole index. */
  public static final Duration PATIENCE = Duration.ofMinutes(10);

  private Clients() {}

  /** A client with the default settings. */
  public static PrefixClient connect(String servers) {
    return PrefixClient.connect(servers);
  }

  /** Checks a folded index's suggestions against a scan of the corpus. */
  public static void checkSuggestions(Index index, Corpus corpus, String[] prefixes) {
    Agreement.exactTopTen(
        "prefixd's SDK", corpus, Folding.FOLDED, prefixes, prefix -> topTen(index, prefix));
  }

  public static List<Hit> topTen(Index index, String typed) {
    return index.suggest(typed).stream().map(Clients::hit).toList();
  }

  public static Hit hit(Suggestion suggestion) {
    return new Hit(suggestion.term(), suggestion.entry().weight());
  }

  /** Creates an index of bare terms. */
  public static Index loaded(PrefixClient client, String name, Matching matching, Corpus corpus) {
    Index index = client.createIndex(name, IndexOptions.defaults().withMatching(matching));
    index.withTimeout(PATIENCE).load(corpus.hits().map(hit -> Entry.of(hit.term(), hit.weight())));
    checkCount(index, corpus.size());
    return index;
  }

  /** Creates an index of records by id. A relevance index searches all their fields. */
  public static Index loaded(
      PrefixClient client, String name, Matching matching, List<Entry> records) {
    Index index = client.createIndex(name, byId(matching, Records.fieldNames(records)));
    index.withTimeout(PATIENCE).load(records);
    checkCount(index, records.size());
    return index;
  }

  /** The options of an index of records. Only a relevance index searches the fields. */
  public static IndexOptions byId(Matching matching, List<String> fields) {
    return IndexOptions.defaults()
        .withMatching(matching)
        .withIdentity(Identity.ID)
        .withSearchFields(matching == Matching.RELEVANCE ? fields : List.of());
  }

  public static void checkCount(Index index, long expected) {
    Agreement.same("prefixd", "number of entries", expected, index.count(""));
  }
}
