package dev.prefixd.bench.soak;

import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** One run: starts the clients, samples the server, and judges what it saw. */
final class Soak {
  private static final Duration PATIENCE = Duration.ofMinutes(3);
  private static final int COMPACTIONS = 20;
  private static final int FEWEST_SAMPLES = 6;

  private final SoakContext context;
  private final Findings findings;
  private final int metricsPort;
  private final PrintWriter out;

  Soak(SoakContext context, int metricsPort, PrintWriter out) {
    this.context = context;
    this.findings = context.findings();
    this.metricsPort = metricsPort;
    this.out = out;
  }

  /** Prints what happened, and leaves what was wrong in the findings. */
  void run(Duration length, int stalled) throws IOException, InterruptedException {
    CostlyQueries costly = new CostlyQueries(context);
    StalledStreams streams = new StalledStreams(context, stalled);
    streams.fill();
    Reader reader = new Reader(context);
    Crowd writer = new Crowd(new Writer(context));
    Crowd others =
        new Crowd(
            reader,
            costly,
            streams,
            new RudeClient(context),
            new Compactor(length.dividedBy(COMPACTIONS)));
    List<Scrape> samples;
    try {
      samples = sample(length);
    } finally {
      // Readers wait for the writer to record the revisions that they saw, so it stops last.
      others.stop();
      writer.stop();
    }
    if (findings.faults().isEmpty()) {
      checkContents();
      checkNothingStaysOpen();
      checkResources(samples, stalled);
      reportClients(reader);
    }
  }

  /** Ends early at the first fault. */
  private List<Scrape> sample(Duration length) throws IOException, InterruptedException {
    long count = Math.max(FEWEST_SAMPLES, Math.min(60, length.toSeconds() / 5));
    long start = System.nanoTime();
    List<Scrape> samples = new ArrayList<>();
    out.println("seconds  heap MiB  direct MiB  threads  files  searches open  answers checked");
    for (int i = 1; i <= count && findings.faults().isEmpty(); i++) {
      TimeUnit.NANOSECONDS.sleep(start + length.toNanos() / count * i - System.nanoTime());
      if (!context.server().isAlive()) {
        findings.fault("the server has died");
        break;
      }
      collectGarbage();
      Scrape scrape = Scrape.of(metricsPort);
      samples.add(scrape);
      out.printf(
          "%7d  %8.0f  %10.0f  %7.0f  %5.0f  %13.0f  %15d%n",
          TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start),
          Resource.HEAP.in(scrape),
          Resource.DIRECT.in(scrape),
          Resource.THREADS.in(scrape),
          Resource.FILES.in(scrape),
          scrape.openStreams("Search"),
          findings.count(Event.ORDINARY_ANSWER));
      // On a busy machine the samples fall behind, and must not prolong the run.
      if (i >= FEWEST_SAMPLES && System.nanoTime() - start >= length.toNanos()) {
        break;
      }
    }
    return samples;
  }

  /**
   * Without it, the heap in use would be mostly garbage, and would hide a leak. A histogram forces
   * a full collection; under the launcher's flags {@code GC.run} would only start a concurrent one,
   * which leaves the old generation's figure stale.
   */
  private void collectGarbage() throws IOException, InterruptedException {
    Process jcmd =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                "-J-XX:TieredStopAtLevel=1",
                Long.toString(context.server().pid()),
                "GC.class_histogram")
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (!jcmd.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS) || jcmd.exitValue() != 0) {
      jcmd.destroyForcibly();
      throw new BenchException("jcmd could not make the server collect its garbage");
    }
  }

  /** Reads the whole index, a batch at a time, now that no write is under way. */
  private void checkContents() throws InterruptedException {
    Model model = context.model();
    Iterator<SearchResponse> batches =
        context.stub(PATIENCE).search(SearchRequest.getDefaultInstance());
    int from = 0;
    while (batches.hasNext()) {
      SearchResponse batch = batches.next();
      long revision = batch.getRevision();
      int to = from;
      for (int wanted = batch.getEntriesCount(); wanted > 0 && to < model.size(); to++) {
        wanted -= model.holds(to, revision) ? 1 : 0;
      }
      Model.Range range = new Model.Range(from, batches.hasNext() ? to : model.size());
      findings.compare(
          "the closing search of everything",
          revision,
          context.oracle().inOrder(range, false, Integer.MAX_VALUE, revision),
          batch.getEntriesList().stream().map(Findings::hit).toList());
      from = to;
    }
  }

  private void checkNothingStaysOpen() throws IOException, InterruptedException {
    long deadline = System.nanoTime() + Duration.ofSeconds(30).toNanos();
    Scrape scrape = Scrape.of(metricsPort);
    // The one connection is this process's own.
    while (scrape.openStreams("") > 0 || scrape.value("prefixd_connections") > 1) {
      if (System.nanoTime() > deadline) {
        findings.fault(
            "%.0f calls and %.0f connections stay open after their clients have gone"
                .formatted(scrape.openStreams(""), scrape.value("prefixd_connections") - 1));
        return;
      }
      Thread.sleep(200);
      scrape = Scrape.of(metricsPort);
    }
  }

  private void checkResources(List<Scrape> samples, int stalled) {
    out.println("\nMedians of the middle and last thirds:");
    for (Resource resource : Resource.values()) {
      Resource.Trend trend = resource.trend(samples.stream().map(resource::in).toList());
      out.printf("  %-20s %s%n", resource, trend);
      if (!trend.isMeasured()) {
        findings.fault(resource + " is not being measured: " + trend);
      } else if (!trend.levelsOff()) {
        findings.fault(resource + " does not level off: " + trend);
      }
    }
    double open = Resource.median(samples.stream().map(s -> s.openStreams("Search")).toList());
    if (open < 0.8 * stalled) {
      findings.fault("only %.0f of %d searches stayed stalled".formatted(open, stalled));
    }
  }

  private void reportClients(Reader reader) {
    out.println("Clients:");
    for (Event event : Event.values()) {
      out.printf("  %,12d %s%n", findings.count(event), event);
      if (findings.count(event) == 0) {
        findings.fault("no " + event);
      }
    }
    out.printf(
        "The well-behaved client waited %.1f ms at the median, %.1f ms at the 99th percentile and"
            + " %.0f ms at most (its deadline is %d s).%n",
        reader.micros().getValueAtPercentile(50) / 1e3,
        reader.micros().getValueAtPercentile(99) / 1e3,
        reader.micros().getMaxValue() / 1e3,
        Reader.DEADLINE.toSeconds());
  }

  /** Asks for compactions, on top of those that start by themselves. */
  private final class Compactor implements Client {
    private final Duration pause;
    private long due = System.nanoTime();

    Compactor(Duration pause) {
      this.pause = pause;
    }

    @Override
    public void step() throws InterruptedException {
      Thread.sleep(50);
      if (System.nanoTime() - due >= 0) {
        IndexServiceGrpc.newBlockingStub(context.server().channel())
            .withDeadlineAfter(PATIENCE)
            .compact(CompactRequest.getDefaultInstance());
        findings.add(Event.COMPACTION, 1);
        due = System.nanoTime() + pause.toNanos();
      }
    }
  }

  /** Clients at work, each on a thread. One that fails stops. */
  private final class Crowd {
    private final CountDownLatch working;
    private volatile boolean stopping;

    Crowd(Client... clients) {
      working = new CountDownLatch(clients.length);
      for (Client client : clients) {
        Thread thread = new Thread(() -> work(client), client.getClass().getSimpleName());
        thread.setDaemon(true);
        thread.start();
      }
    }

    private void work(Client client) {
      try (client) {
        while (!stopping) {
          client.step();
        }
      } catch (Exception e) {
        // Once a run has failed its server is stopped, which fails the other clients too.
        if (!stopping || findings.faults().isEmpty()) {
          findings.fault(client.getClass().getSimpleName() + " failed: " + e);
        }
      } finally {
        working.countDown();
      }
    }

    void stop() throws InterruptedException {
      stopping = true;
      // After a fault there is nothing to wait for, and readers may be waiting for a dead writer.
      if (findings.faults().isEmpty() && !working.await(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
        findings.fault("a client is still waiting for the server");
      }
    }
  }
}
