package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import java.lang.ref.Cleaner;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A search for one subscriber. A batch is fetched only when the last is used up, so a lack of
 * demand reaches the server as flow control. Cancelling or dropping the subscription ends the
 * search.
 */
final class SearchSubscription implements Flow.Subscription {
  private static final System.Logger LOG = System.getLogger(SearchSubscription.class.getName());

  private final SearchReader reader;
  private final Executor executor;
  private final Cleaner.Cleanable closer;
  private final AtomicLong demand = new AtomicLong();

  /** Signals not yet looked at. Whoever raises it from zero starts the one running drain. */
  private final AtomicInteger signals = new AtomicInteger();

  private volatile Flow.@Nullable Subscriber<? super Entry> subscriber;
  private volatile @Nullable List<dev.prefixd.v1.Entry> fetched;
  private volatile @Nullable Throwable failure;

  // Touched only by the drain.
  private Iterator<dev.prefixd.v1.Entry> batch = Collections.emptyIterator();
  private boolean subscribed;
  private boolean fetching;

  private SearchSubscription(
      SearchReader reader, Executor executor, Flow.Subscriber<? super Entry> subscriber) {
    this.reader = reader;
    this.executor = executor;
    this.subscriber = requireNonNull(subscriber, "subscriber");
    this.closer = Threads.CLEANER.register(this, reader::close);
  }

  /** Subscribes to a new search. If its query is refused, the subscriber is told. */
  static void start(
      Executor executor, Flow.Subscriber<? super Entry> subscriber, Supplier<SearchReader> search) {
    SearchReader reader;
    try {
      reader = search.get();
    } catch (PrefixException e) {
      SubmissionPublisher<Entry> refusal = new SubmissionPublisher<>(executor, 1);
      refusal.closeExceptionally(e);
      refusal.subscribe(subscriber);
      return;
    }
    new SearchSubscription(reader, executor, subscriber).signal();
  }

  @Override
  public void request(long count) {
    if (count <= 0) {
      failure =
          new IllegalArgumentException("non-positive subscription request (rule 3.9): " + count);
    } else {
      demand.accumulateAndGet(count, (a, b) -> a + b < 0 ? Long.MAX_VALUE : a + b);
    }
    signal();
  }

  @Override
  public void cancel() {
    subscriber = null;
    closer.clean();
  }

  private void signal() {
    if (signals.getAndIncrement() == 0) {
      executor.execute(this::drain);
    }
  }

  private void drain() {
    try {
      for (int seen = 1; seen != 0; seen = signals.addAndGet(-seen)) {
        while (advance()) {}
      }
    } catch (RuntimeException | Error e) {
      cancel();
      LOG.log(System.Logger.Level.WARNING, "a subscriber threw, so its search is cancelled", e);
    }
  }

  /** Takes one step, and returns whether another may follow without a new signal. */
  private boolean advance() {
    Flow.Subscriber<? super Entry> target = subscriber;
    if (target == null) {
      return false;
    }
    if (!subscribed) {
      subscribed = true;
      target.onSubscribe(this);
      return true;
    }
    Throwable error = failure;
    if (error != null) {
      cancel();
      target.onError(error);
      return false;
    }
    if (!batch.hasNext()) {
      return refill(target);
    }
    if (demand.get() == 0) {
      return false;
    }
    demand.decrementAndGet();
    target.onNext(new Entry(batch.next()));
    return true;
  }

  private boolean refill(Flow.Subscriber<? super Entry> target) {
    if (!fetching) {
      fetching = true;
      reader
          .next()
          .start(
              entries -> {
                fetched = entries;
                signal();
              },
              error -> {
                failure = error;
                signal();
              });
    }
    List<dev.prefixd.v1.Entry> entries = fetched;
    if (entries == null) {
      return false;
    }
    fetched = null;
    fetching = false;
    batch = entries.iterator();
    if (entries.isEmpty()) {
      cancel();
      target.onComplete();
    }
    return true;
  }
}
