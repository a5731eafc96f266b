package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * The only client whose writes take effect, so that the model has one history. Its weights are high
 * enough to keep changing what the readers get.
 */
final class Writer implements Client {
  /** Generous, since the server slows writers when they outrun compaction. */
  private static final Duration DEADLINE = Duration.ofMinutes(2);

  private static final int PUT_BATCH = 100;
  private static final int DELETE_BATCH = 30;
  private static final int MOST_CHANGING_ENTRIES = 200_000;
  private static final long PAUSE_MILLIS = 10;

  private final SplittableRandom random = new SplittableRandom(2);
  private final SoakContext context;
  private final Model model;
  private final int[] changing;
  private final double topWeight;
  private long revision;

  Writer(SoakContext context) {
    this.context = context;
    this.model = context.model();
    this.changing =
        random.ints(Math.min(model.size(), MOST_CHANGING_ENTRIES), 0, model.size()).toArray();
    this.topWeight =
        IntStream.range(0, model.size()).mapToDouble(i -> model.weight(i, 0)).max().orElseThrow();
  }

  @Override
  public void step() throws InterruptedException {
    switch (random.nextInt(3)) {
      case 0 -> put();
      case 1 -> delete();
      default -> increment();
    }
    Thread.sleep(PAUSE_MILLIS);
  }

  private void put() {
    Map<Integer, Double> weights = new HashMap<>();
    for (int i = 0; i < PUT_BATCH; i++) {
      weights.put(somePosition(), 1 + topWeight / random.nextInt(1, 10_000));
    }
    PutRequest.Builder request = PutRequest.newBuilder().setRequestId(UUID.randomUUID().toString());
    weights.forEach(
        (at, weight) ->
            request.addEntries(Entry.newBuilder().setTerm(model.term(at)).setWeight(weight)));
    PutResponse answer = context.stub(DEADLINE).put(request.build());
    record("put", answer.getRevision(), present(weights), answer.getReplaced(), weights);
  }

  private void delete() {
    Map<Integer, Double> weights = new HashMap<>();
    for (int i = 0; i < DELETE_BATCH; i++) {
      weights.put(somePosition(), Model.ABSENT);
    }
    DeleteRequest.Builder request = DeleteRequest.newBuilder();
    weights.keySet().forEach(at -> request.addKeys(EntryKey.newBuilder().setTerm(model.term(at))));
    DeleteResponse answer = context.stub(DEADLINE).delete(request.build());
    record("delete", answer.getRevision(), present(weights), answer.getDeleted(), weights);
  }

  private void increment() {
    int at = somePosition();
    double sum = 1 + (model.holds(at, revision) ? model.weight(at, revision) : 0);
    IncrementResponse answer =
        context
            .stub(DEADLINE)
            .increment(IncrementRequest.newBuilder().setTerm(model.term(at)).setDelta(1).build());
    record("increment", answer.getRevision(), sum, answer.getEntry().getWeight(), Map.of(at, sum));
  }

  private int somePosition() {
    return changing[random.nextInt(changing.length)];
  }

  private long present(Map<Integer, Double> weights) {
    return weights.keySet().stream().filter(at -> model.holds(at, revision)).count();
  }

  private void record(
      String write, long made, Object expected, Object actual, Map<Integer, Double> weights) {
    context.findings().compare(write, made, List.of(expected), List.of(actual));
    if (made <= revision) {
      context.findings().fault("a " + write + " made revision " + made + " after " + revision);
    }
    revision = made;
    model.record(made, weights);
    context.findings().add(Event.CHANGE, weights.size());
  }
}
