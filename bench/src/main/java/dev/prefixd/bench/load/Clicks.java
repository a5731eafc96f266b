package dev.prefixd.bench.load;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Terms;
import dev.prefixd.bench.corpus.Zipf;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** Clicks as users make them: each adds 1 to an entry, and the heavier ones get far more. */
public final class Clicks implements Call {
  private static final int CHECKED = 100;
  private static final long SEED = 7;

  private final SplittableRandom random = new SplittableRandom(SEED);
  private final Map<Integer, Integer> counts = new HashMap<>();
  private final int entries;
  private final IntFunction<CompletableFuture<?>> click;

  public Clicks(Index index, int entries, IntFunction<String> termOfRank) {
    this(entries, byTerm(index.withTimeout(Clients.PATIENCE), termOfRank));
  }

  /** Takes a call that adds 1 to the entry of a rank. */
  public Clicks(int entries, IntFunction<CompletableFuture<?>> click) {
    this.entries = entries;
    this.click = click;
  }

  private static IntFunction<CompletableFuture<?>> byTerm(Index index, IntFunction<String> term) {
    return rank -> index.incrementAsync(term.apply(rank), 1);
  }

  @Override
  public CompletableFuture<?> start() {
    return click.apply(draw());
  }

  private synchronized int draw() {
    int rank = Zipf.rank(entries, random);
    counts.merge(rank, 1, Integer::sum);
    return rank;
  }

  /** Checks that the heaviest of the clicked entries have gained a weight of 1 for each click. */
  public void check(Index clicked, Terms loaded, IntFunction<EntryKey> key) {
    counts().entrySet().stream()
        .sorted(Map.Entry.comparingByKey())
        .limit(CHECKED)
        .forEach(
            count ->
                Agreement.same(
                    "prefixd",
                    "the weight of " + key.apply(count.getKey()),
                    Optional.of(loaded.weight(count.getKey()) + count.getValue()),
                    clicked.get(key.apply(count.getKey())).map(Entry::weight)));
  }

  /** How many clicks each rank has been sent. */
  public synchronized Map<Integer, Integer> counts() {
    return Map.copyOf(counts);
  }
}
