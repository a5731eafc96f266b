package dev.prefixd.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.TagFilter;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.StatusRuntimeException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Kills the packaged server under load, again and again. {@code -Dkills=N} says how often. */
class KillIT {
  private static final int KILLS = Integer.getInteger("kills", 3);
  private static final int BATCH = 500;

  @AutoClose("shutdownNow")
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Makes numbered writes, one after another, and knows how many were acknowledged. */
  private abstract static class Writer {
    final AtomicInteger acknowledged = new AtomicInteger();

    abstract void write(PrefixClient client, int number);

    /** The write that was under way may be there too, but only whole. */
    abstract void check(PrefixClient client);

    void writeUntilKilled(PrefixClient client, ServerProcess server) {
      try {
        while (true) {
          write(client, acknowledged.get() + 1);
          acknowledged.incrementAndGet();
        }
      } catch (PrefixException | StatusRuntimeException | IllegalStateException e) {
        await().atMost(Duration.ofSeconds(30)).alias(e.toString()).until(() -> !server.isAlive());
      }
    }
  }

  /** Repeats its unanswered request after the restart, so its count must be exact. */
  private static final class Counter extends Writer {
    private final String term;

    Counter(String term) {
      this.term = term;
    }

    @Override
    void write(PrefixClient client, int number) {
      IncrementRequest request =
          IncrementRequest.newBuilder()
              .setTerm(term)
              .setDelta(1)
              .setRequestId(term + "/" + number)
              .build();
      var response = PrefixSearchServiceGrpc.newBlockingStub(client.channel()).increment(request);
      assertThat(response.getEntry().getWeight()).isEqualTo(number);
    }

    @Override
    void check(PrefixClient client) {
      double weight = client.defaultIndex().get(term).map(Entry::weight).orElse(0.0);
      assertThat(weight).isBetween((double) acknowledged.get(), acknowledged.get() + 1.0);
      if (acknowledged.get() > 0) {
        write(client, acknowledged.get());
      }
    }
  }

  private static final class Batches extends Writer {
    @Override
    void write(PrefixClient client, int number) {
      client.defaultIndex().putAll(batch("batch", number));
      if (number % 3 == 0) {
        client.defaultIndex().compact();
      }
    }

    @Override
    void check(PrefixClient client) {
      long expected = (long) acknowledged.get() * BATCH;
      assertThat(client.defaultIndex().count("batch")).isIn(expected, expected + BATCH);
    }
  }

  private static final class Loads extends Writer {
    @Override
    void write(PrefixClient client, int number) {
      client.index("loads").replaceAll(batch("load", number));
    }

    @Override
    void check(PrefixClient client) {
      try (Stream<Entry> found = client.index("loads").search("")) {
        assertThat(found.toList())
            .isIn(batch("load", acknowledged.get()), batch("load", acknowledged.get() + 1));
      }
    }
  }

  /**
   * In turn reloads a tenant under new terms, adds one to all its weights, and deletes another.
   * Each state says which write made it.
   */
  private static final class Records extends Writer {
    private static List<Entry> after(int writes) {
      int rounds = (writes + 2) / 3;
      return IntStream.range(1000, 1000 + (writes == 0 ? 0 : writes % 3 == 0 ? BATCH / 2 : BATCH))
          .mapToObj(
              i ->
                  Entry.of(rounds + "x" + i)
                      .withId("i" + i)
                      .withField("f", "v")
                      .withTags(i < 1000 + BATCH / 2 ? "kept" : "gone")
                      .withWeight(i < 1000 + BATCH / 2 ? (writes + 1) / 3 : 0))
          .toList();
    }

    @Override
    void write(PrefixClient client, int number) {
      Index index = client.index("records");
      switch (number % 3) {
        case 1 ->
            index
                .withKeepWeights(true)
                .replaceAll(after(number).stream().map(e -> e.withWeight(0)));
        case 2 ->
            index.updateAll(
                after(number + 1).stream()
                    .map(e -> EntryUpdate.ofId(e.id()).withDelta(1))
                    .toList());
        default -> index.deleteMatching(TagFilter.tags("gone"));
      }
    }

    @Override
    void check(PrefixClient client) {
      try (Stream<Entry> all = client.index("records").search("")) {
        List<Entry> found = all.toList();
        if (!found.equals(after(acknowledged.get()))) {
          assertThat(found).isEqualTo(after(acknowledged.incrementAndGet()));
        }
      }
    }
  }

  private static List<Entry> batch(String stem, int number) {
    return IntStream.range(1000, 1000 + (number == 0 ? 0 : BATCH))
        .mapToObj(i -> Entry.of(stem + number + "x" + i, number))
        .toList();
  }

  @Test
  void acknowledgedWritesSurviveAndNoneIsDoubledOrHalfApplied(@TempDir Path data) throws Exception {
    List<Writer> writers = new ArrayList<>(List.of(new Batches(), new Loads(), new Records()));
    IntStream.range(0, 6).forEach(i -> writers.add(new Counter("counter" + i)));
    Random random = new Random(1);
    for (int round = 0; round <= KILLS; round++) {
      List<Future<?>> running = new ArrayList<>();
      try (ServerProcess server = Jar.prefixd().serve("--data", data.toString());
          PrefixClient client =
              PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(1)).build()) {
        if (round == 0) {
          client.createIndex("loads");
          client.createIndex("records", IndexOptions.defaults().withIdentity(Identity.ID));
        }
        writers.forEach(writer -> writer.check(client));
        if (round < KILLS) {
          writers.forEach(
              w -> running.add(threads.submit(() -> w.writeUntilKilled(client, server))));
          awaitProgress(writers, running, 3 + random.nextInt(6));
          server.kill();
        }
      }
      for (Future<?> writer : running) {
        writer.get();
      }
    }
  }

  private static void awaitProgress(List<Writer> writers, List<Future<?>> running, int writes) {
    List<Integer> goals = writers.stream().map(w -> w.acknowledged.get() + writes).toList();
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () ->
                running.stream().anyMatch(Future::isDone)
                    || IntStream.range(0, goals.size())
                        .allMatch(i -> writers.get(i).acknowledged.get() >= goals.get(i)));
  }
}
