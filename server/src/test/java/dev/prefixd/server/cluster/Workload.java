package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.Results;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.client.Suggestion;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Clients of the SDK that write, increment, read and stream in one index, and keep a history. */
final class Workload implements AutoCloseable {
  /** More than a connection buffers, so that a stream that is held open really is unfinished. */
  private static final int BULK_MEGABYTES = 12;

  private static final Duration PAUSE = Duration.ofMillis(15);

  private final History history = new History();
  private final ProcessCluster cluster;
  private final String name;
  private final List<PrefixClient> clients = new ArrayList<>();
  private final List<CompletableFuture<Void>> loops = new ArrayList<>();
  private final List<AtomicLong> rounds = new ArrayList<>();
  private final List<Runnable> heldStreams = new ArrayList<>();
  private final AtomicLong nextTerm = new AtomicLong();
  private final PrefixClient streamer;
  private volatile History.Write latest;
  private volatile boolean stopping;
  private RecordClients records;

  Workload(ProcessCluster cluster, String name) {
    this.cluster = cluster;
    this.name = name;
    streamer = connect(cluster.addresses());
    List<Entry> bulk =
        IntStream.range(0, BULK_MEGABYTES * 32)
            .mapToObj(i -> Entry.of("t-bulk%04d".formatted(i)).withPayload(new byte[32 << 10]))
            .toList();
    Index index = streamer.createIndex(name, IndexOptions.defaults().withMatching(Matching.EXACT));
    acknowledge(bulk, index.load(bulk).revision());
    repeat(client -> write(client, false));
    repeat(client -> write(client, nextTerm.get() % 8 == 0));
    repeat(this::increment);
    repeat(this::increment);
    repeat(this::burst);
    repeat(this::read);
    repeat(
        client -> {
          beginStream(client).run();
          Uninterruptibles.sleepUninterruptibly(PAUSE.multipliedBy(20));
        });
    awaitProgress();
  }

  /** Adds clients that work on records, which every node must be new enough for. */
  Workload withRecords() {
    records = new RecordClients(streamer, name + "-records");
    repeat(records::click);
    repeat(records::change);
    awaitProgress();
    return this;
  }

  private PrefixClient connect(String servers) {
    clients.add(PrefixClient.builder(servers).timeout(EmbeddedCluster.PATIENCE).build());
    return clients.get(clients.size() - 1);
  }

  private void repeat(Consumer<PrefixClient> step) {
    PrefixClient client = connect(cluster.addresses());
    AtomicLong done = new AtomicLong();
    Runnable loop =
        () -> {
          for (; !stopping; done.incrementAndGet()) {
            step.accept(client);
            Uninterruptibles.sleepUninterruptibly(PAUSE);
          }
        };
    rounds.add(done);
    loops.add(CompletableFuture.runAsync(loop, task -> new Thread(task, name).start()));
  }

  private void write(PrefixClient client, boolean asLoad) {
    long n = nextTerm.getAndIncrement();
    // One on each side of the bulk, where streams are when a fault strikes.
    List<Entry> entries = List.of(Entry.of("t-a" + n, (double) n), Entry.of("t-z" + n, (double) n));
    Index index = client.index(name);
    try {
      acknowledge(
          entries, asLoad ? index.load(entries).revision() : index.putAll(entries).revision());
    } catch (PrefixException.Unavailable | PrefixException.DeadlineExceeded unanswered) {
      history.writes.add(new History.Write(terms(entries), 0));
    }
  }

  /** Writes that are in flight together, and so share entries of the log. */
  private void burst(PrefixClient client) {
    Index index = client.index(name);
    List<CompletableFuture<?>> answers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      List<Entry> entries = List.of(Entry.of("t-b" + nextTerm.getAndIncrement()));
      answers.add(
          index
              .putAllAsync(entries)
              .handle(
                  (put, failure) ->
                      history.writes.add(
                          new History.Write(
                              terms(entries),
                              put != null ? put.revision() : unanswered(failure)))));
      answers.add(
          index
              .incrementAsync(History.COUNTER, 1)
              .handle(
                  (entry, failure) ->
                      history.increments.add(
                          new History.Increment(
                              entry != null ? (long) entry.weight() : unanswered(failure)))));
    }
    answers.forEach(CompletableFuture::join);
  }

  /** What the history records for a write that may have been applied, or not. */
  private static long unanswered(Throwable failure) {
    assertThat(PrefixException.from(failure))
        .isInstanceOfAny(PrefixException.Unavailable.class, PrefixException.DeadlineExceeded.class);
    return 0;
  }

  private void acknowledge(List<Entry> entries, long revision) {
    History.Write write = new History.Write(terms(entries), revision);
    history.writes.add(write);
    latest = write;
  }

  private static List<String> terms(List<Entry> entries) {
    return entries.stream().map(Entry::term).toList();
  }

  private void increment(PrefixClient client) {
    long value = 0;
    try {
      value = (long) client.index(name).increment(History.COUNTER, 1).weight();
    } catch (PrefixException.Unavailable | PrefixException.DeadlineExceeded unanswered) {
      // It may have been applied, or not.
    }
    history.increments.add(new History.Increment(value));
  }

  /** Reads, on whichever node, what another client has just written. It must not fail. */
  private void read(PrefixClient client) {
    History.Write write = latest;
    String term = write.terms().get(0);
    client.advanceRevision(write.revision());
    Results<Suggestion> found = client.index(name).suggest(SuggestQuery.whole(term));
    history.reads.add(new History.Read(term, write.revision(), found.revision(), !found.isEmpty()));
  }

  /** Reads the first entry of a search, and returns what reads the rest. Neither may fail. */
  private Runnable beginStream(PrefixClient client) {
    long minRevision = latest.revision();
    client.advanceRevision(minRevision);
    Stream<Entry> stream = client.index(name).search("t-");
    Iterator<Entry> entries = stream.iterator();
    List<String> terms = new ArrayList<>(List.of(entries.next().term()));
    return () -> {
      try (stream) {
        entries.forEachRemaining(entry -> terms.add(entry.term()));
      }
      history.streams.add(new History.Stream(minRevision, terms));
    };
  }

  /** Leaves a search half read on each node, for {@link #awaitProgress} to finish. */
  void holdStreams() {
    ProcessCluster.IDS.forEach(id -> heldStreams.add(beginStream(streamer)));
  }

  /** Waits until the held streams have ended, and every client has had new answers. */
  void awaitProgress() {
    heldStreams.forEach(Runnable::run);
    heldStreams.clear();
    long revision = latest.revision();
    List<Long> before = rounds.stream().map(AtomicLong::get).toList();
    await()
        .until(
            () -> {
              loops.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
              return latest.revision() > revision + 50
                  && IntStream.range(0, rounds.size())
                      .allMatch(i -> rounds.get(i).get() > before.get(i) + 1);
            });
  }

  /** Stops the clients, adds what each node then holds, and checks the history of records. */
  History finish() {
    stopping = true;
    loops.forEach(loop -> get(loop));
    // A write of its own comes after every write that went unanswered and may yet apply.
    ProcessCluster.IDS.forEach(id -> connect(cluster.address(id)).index(name).delete("none"));
    streamer.index(name).delete("none");
    for (String id : ProcessCluster.IDS) {
      PrefixClient client = connect(cluster.address(id));
      client.advanceRevision(streamer.revision());
      try (Stream<Entry> all = client.index(name).search("")) {
        history.contents.put(id, all.collect(Collectors.toMap(Entry::term, Entry::weight)));
      }
      if (records != null) {
        try (Stream<Entry> all = client.index(records.name).search("")) {
          records.history.contents.put(id, all.collect(Collectors.toMap(Entry::id, Entry::weight)));
        }
      }
    }
    if (records != null) {
      assertThat(HistoryChecker.violations(records.history)).as("of records").isEmpty();
    }
    return history;
  }

  @Override
  public void close() {
    stopping = true;
    clients.forEach(PrefixClient::close);
  }
}
