package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.bench.soak.Model.Range;
import dev.prefixd.bench.soak.Oracle.Hit;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.Results;
import dev.prefixd.client.Suggestion;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** The well-behaved client: ordinary reads, each of which must be answered, in time, and right. */
final class Reader implements Client {
  static final Duration DEADLINE = Duration.ofSeconds(10);

  private static final int SUGGESTIONS = 10;
  private static final int SEARCH_LIMIT = 200;

  private final SplittableRandom random = new SplittableRandom(1);
  private final Histogram micros = new Histogram(2);
  private final SoakContext context;
  private final PrefixClient sdk;

  Reader(SoakContext context) {
    this.context = context;
    this.sdk = PrefixClient.builder(context.server().address()).timeout(DEADLINE).build();
  }

  /** How long answers took. Read it after the last step. */
  Histogram micros() {
    return micros;
  }

  @Override
  public void step() throws InterruptedException {
    String prefix = context.someStart(random, random.nextInt(1, 7));
    Range range = context.model().startingWith(prefix);
    switch (random.nextInt(6)) {
      case 0 -> count(prefix, range);
      case 1 -> search(prefix, range, random.nextBoolean());
      case 2 -> get(random.nextInt(context.model().size()));
      default -> suggest(prefix, range);
    }
    context.findings().add(Event.ORDINARY_ANSWER, 1);
  }

  private void suggest(String prefix, Range range) throws InterruptedException {
    Results<Suggestion> answer = timed(() -> sdk.defaultIndex().suggest(prefix));
    context
        .findings()
        .compare(
            "suggest " + prefix,
            answer.revision(),
            context.oracle().best(range, position -> 0, SUGGESTIONS, answer.revision()),
            answer.stream().map(s -> new Hit(s.term(), s.entry().weight(), s.edits())).toList());
  }

  private void count(String prefix, Range range) throws InterruptedException {
    CountResponse answer =
        timed(() -> stub().count(CountRequest.newBuilder().setPrefix(prefix).build()));
    long expected = context.oracle().count(range, answer.getRevision());
    context
        .findings()
        .compare(
            "count " + prefix, answer.getRevision(), List.of(expected), List.of(answer.getCount()));
  }

  private void get(int position) throws InterruptedException {
    String term = context.model().term(position);
    GetResponse answer = timed(() -> stub().get(GetRequest.newBuilder().setTerm(term).build()));
    context
        .findings()
        .compare(
            "get " + term,
            answer.getRevision(),
            context
                .oracle()
                .inOrder(new Range(position, position + 1), false, 1, answer.getRevision()),
            answer.hasEntry() ? List.of(Findings.hit(answer.getEntry())) : List.of());
  }

  private void search(String prefix, Range range, boolean descending) throws InterruptedException {
    SearchRequest request =
        SearchRequest.newBuilder()
            .setPrefix(prefix)
            .setDescending(descending)
            .setLimit(SEARCH_LIMIT)
            .build();
    List<SearchResponse> batches =
        timed(
            () -> {
              List<SearchResponse> all = new ArrayList<>();
              stub().search(request).forEachRemaining(all::add);
              return all;
            });
    long revision = batches.get(0).getRevision();
    context
        .findings()
        .compare(
            "search " + prefix,
            revision,
            context.oracle().inOrder(range, descending, SEARCH_LIMIT, revision),
            batches.stream().flatMap(b -> b.getEntriesList().stream()).map(Findings::hit).toList());
  }

  private PrefixSearchServiceGrpc.PrefixSearchServiceBlockingStub stub() {
    return PrefixSearchServiceGrpc.newBlockingStub(sdk.channel()).withDeadlineAfter(DEADLINE);
  }

  private <T> T timed(Supplier<T> call) {
    long start = System.nanoTime();
    T answer = call.get();
    micros.recordValue((System.nanoTime() - start) / 1000);
    return answer;
  }

  @Override
  public void close() {
    sdk.close();
  }
}
