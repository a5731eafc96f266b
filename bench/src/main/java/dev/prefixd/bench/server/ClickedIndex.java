package dev.prefixd.bench.server;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.BackgroundLoad;
import dev.prefixd.bench.load.Clicks;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Index;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.Closeable;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** A second copy of the corpus that has had many clicks, and gets more until it is closed. */
final class ClickedIndex implements Closeable {
  private static final int ENTRIES_PER_FIRST_CLICK = 20;
  private static final int CLICKS_PER_SECOND = 20;

  private final Corpus ranked;
  private final String[] prefixes;
  private final Run run;
  private final Index index;
  private final Clicks clicks;
  private final BackgroundLoad clicking;

  ClickedIndex(PrefixClient client, Corpus corpus, String[] prefixes, Run run) {
    this.prefixes = prefixes;
    this.run = run;
    ranked = corpus.heaviestFirst();
    index = Clients.loaded(client, "clicked", Matching.FOLDED, corpus);
    clicks = new Clicks(index, ranked.size(), ranked::term);
    for (int sent = 0; sent < corpus.size() / ENTRIES_PER_FIRST_CLICK; sent += Clients.MANY) {
      CompletableFuture.allOf(
              Stream.generate(clicks::start)
                  .limit(Clients.MANY)
                  .toArray(CompletableFuture<?>[]::new))
          .join();
    }
    check();
    clicking = new BackgroundLoad(CLICKS_PER_SECOND, clicks);
  }

  Index index() {
    return index;
  }

  private void check() {
    Map<Integer, Integer> counts = clicks.counts();
    Clients.checkSuggestions(
        index,
        ranked.withWeights(rank -> ranked.weight(rank) + counts.getOrDefault(rank, 0)),
        prefixes);
  }

  @Override
  public void close() {
    clicking.close();
    run.note(
        String.format(
            Locale.ROOT, "Changes pending after the clicks: %,d.", index.info().pendingChanges()));
    check();
  }
}
