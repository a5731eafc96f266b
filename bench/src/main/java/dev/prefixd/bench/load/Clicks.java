package dev.prefixd.bench.load;

import dev.prefixd.bench.corpus.Zipf;
import dev.prefixd.client.Index;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;

/** Clicks as users make them: each adds 1 to an entry, and the heavier ones get far more. */
public final class Clicks implements Call {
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

  /** How many clicks each rank has been sent. */
  public synchronized Map<Integer, Integer> counts() {
    return Map.copyOf(counts);
  }
}
