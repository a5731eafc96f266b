package dev.prefixd.bench.load;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.text.Folding;
import java.time.Duration;

/** The SDK as the benchmarks use it. */
public final class Clients {
  /** The depth of every row with many calls in flight. */
  public static final int MANY = 64;

  /** For calls that rewrite a whole index. */
  public static final Duration PATIENCE = Duration.ofMinutes(10);

  private Clients() {}

  /** Callbacks run on the transport thread, as they do for the stubs that the SDK is set beside. */
  public static PrefixClient connect(String servers) {
    return PrefixClient.builder(servers).callbackExecutor(Runnable::run).build();
  }

  /** Checks a folded index's suggestions against a scan of the corpus. */
  public static void checkSuggestions(Index index, Corpus corpus, String[] prefixes) {
    Agreement.exactTopTen(
        "prefixd's SDK",
        corpus,
        Folding.FOLDED,
        prefixes,
        prefix ->
            index.suggest(prefix).stream()
                .map(s -> new Hit(s.term(), s.entry().weight()))
                .toList());
  }

  public static void checkCount(Index index, long expected) {
    Agreement.same("prefixd", "number of entries", expected, index.count(""));
  }
}
