package dev.prefixd.server.index;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Readers race a writer and the background compactor; each read equals its revision's model. */
class RacingReadersTest {
  private static final int READERS = 3;
  private static final int WRITES = 400;

  private final Map<Long, BruteForceIndex> models = new ConcurrentHashMap<>();
  private final AtomicBoolean writing = new AtomicBoolean(true);
  private final Semaphore reads = new Semaphore(0);
  private final AtomicInteger compactions = new AtomicInteger();

  @ParameterizedTest
  @CsvSource({"FOLDED,NONE", "FOLDED,WORDS", "FOLDED,SUBSTRINGS", "WORDS,NONE"})
  void everyReadEqualsTheModelAtTheRevisionItReports(Matching matching, Infix infix)
      throws Exception {
    IndexOptions options = new IndexOptions(matching, infix);
    Catalog catalog =
        new Catalog(new HeapBlobStore(), new CompactionPolicy(24, 16, 1 << 26, 1 << 20));
    catalog.addListener(
        new Compactor.Listener() {
          @Override
          public void compacted(String index, Duration took) {
            compactions.incrementAndGet();
          }
        });
    ExecutorService threads = Executors.newFixedThreadPool(READERS);
    try (TestIndex index = TestIndex.in(catalog, options)) {
      long seed = 100L + TestIndex.allOptions().indexOf(options);
      BruteForceIndex model = new BruteForceIndex(options);
      models.put(catalog.revision(), model.copy());
      List<Future<Integer>> readers = new ArrayList<>();
      for (int i = 0; i < READERS; i++) {
        RandomData random = readerData(seed, options, i);
        readers.add(threads.submit(() -> read(index, random)));
      }

      RandomData random = new RandomData(seed, options);
      for (int i = 0; i < WRITES && readers.stream().noneMatch(Future::isDone); i++) {
        Consumer<TestIndex> write = ModelCheck.write(random, model);
        models.put(catalog.revision() + 1, model.copy());
        write.accept(index);
        // However threads are scheduled, reads are spread over the whole run.
        if (i % 4 == 0) {
          reads.drainPermits();
          assertTrue(reads.tryAcquire(1, MINUTES), "readers have stalled");
        }
      }
      writing.set(false);
      for (Future<Integer> reader : readers) {
        assertThat(reader.get(1, MINUTES)).as("entries read").isPositive();
      }
      assertThat(compactions).hasValueGreaterThan(5);
    } finally {
      writing.set(false);
      threads.shutdown();
    }
  }

  private int read(TestIndex index, RandomData random) {
    int found = 0;
    long last = 0;
    do {
      try {
        View view = index.view();
        assertThat(view.revision()).isGreaterThanOrEqualTo(last);
        last = view.revision();
        found += ModelCheck.read(random, models.get(last), view);
      } finally {
        reads.release();
      }
    } while (writing.get());
    return found;
  }

  /** Knows texts that the writer will use, from a dry run of its first writes. */
  private static RandomData readerData(long seed, IndexOptions options, int reader) {
    RandomData random = new RandomData(seed, options);
    BruteForceIndex scratch = new BruteForceIndex(options);
    for (int i = 0; i < WRITES - reader * 100; i++) {
      Consumer<TestIndex> unused = ModelCheck.write(random, scratch);
    }
    return random;
  }
}
