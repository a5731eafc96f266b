package dev.prefixd.bench.load;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.client.Index;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

/**
 * An endless series of single entries with distinct terms: those of a corpus in random order, each
 * with another's weight, and then the same again with a suffix. Thread-safe.
 */
public final class Writes {
  private final Corpus shuffled;
  private final AtomicLong handedOut = new AtomicLong();

  public Writes(Corpus corpus) {
    shuffled = corpus.sample(corpus.size());
  }

  public Hit next() {
    long number = handedOut.getAndIncrement();
    long lap = number / shuffled.size();
    int position = (int) (number % shuffled.size());
    return new Hit(
        lap == 0 ? shuffled.term(position) : shuffled.term(position) + "#" + lap,
        shuffled.weight(shuffled.size() - 1 - position));
  }

  public CompletableFuture<?> putNext(Index index) {
    Hit entry = next();
    return index.putAsync(entry.term(), entry.weight());
  }

  public long count() {
    return handedOut.get();
  }
}
