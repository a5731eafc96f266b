package dev.prefixd.bench.soak;

import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.bench.soak.Oracle.Hit;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;

/**
 * Keeps the server's workers busy with the queries that prune worst: two edits on short and long
 * texts, and patterns that start with a star and seldom match, all with the highest limit.
 */
final class CostlyQueries implements Client {
  private static final Duration DEADLINE = Duration.ofMinutes(2);
  private static final int LIMIT = 1000;
  private static final int EDITS = 2;
  private static final int AT_ONCE = 3;

  /** Which keys match does not depend on the revision, so the slow scan is made once. */
  private record Query(String name, SuggestRequest request, IntUnaryOperator editsAt) {}

  private final List<Query> queries = new ArrayList<>();
  private final SoakContext context;
  private int next;

  CostlyQueries(SoakContext context) {
    this.context = context;
    SplittableRandom random = new SplittableRandom(3);
    typo(context.someStart(random, 3), false);
    pattern("*" + context.someStart(random, 4) + "*");
    typo(context.someStart(random, 24), false);
    pattern("*a*e*i*o*u*y*");
    typo(context.someStart(random, 7), true);
    pattern("*" + "?".repeat(30));
  }

  private void typo(String text, boolean whole) {
    int[] typed = text.codePoints().toArray();
    add(
        (whole ? "whole typo " : "typo ") + text,
        SuggestRequest.newBuilder().setPrefix(text).setWhole(whole).setMaxEdits(EDITS),
        key -> Oracle.edits(typed, key, whole, EDITS));
  }

  /** Takes letters, digits, stars and question marks. */
  private void pattern(String glob) {
    Pattern regex = Pattern.compile(glob.replace("?", ".").replace("*", ".*"), Pattern.DOTALL);
    add(
        "pattern " + glob,
        SuggestRequest.newBuilder().setPattern(glob),
        key -> regex.matcher(key).matches() ? 0 : Oracle.NO_MATCH);
  }

  private void add(String name, SuggestRequest.Builder request, ToIntFunction<String> editsOfKey) {
    byte[] edits = new byte[context.model().size()];
    for (int i = 0; i < edits.length; i++) {
      edits[i] = (byte) editsOfKey.applyAsInt(context.model().key(i));
    }
    queries.add(new Query(name, request.setLimit(LIMIT).build(), i -> edits[i]));
  }

  @Override
  public void step() throws InterruptedException, ExecutionException {
    Query query = queries.get(next++ % queries.size());
    List<Future<SuggestResponse>> answers = new ArrayList<>();
    for (int i = 0; i < AT_ONCE; i++) {
      answers.add(
          PrefixSearchServiceGrpc.newFutureStub(context.server().channel())
              .withDeadlineAfter(DEADLINE)
              .suggest(query.request()));
    }
    for (Future<SuggestResponse> answer : answers) {
      check(query, answer.get());
    }
  }

  private void check(Query query, SuggestResponse answer) throws InterruptedException {
    long revision = answer.getRevision();
    List<Hit> expected =
        context.oracle().best(context.model().all(), query.editsAt(), LIMIT, revision);
    List<Hit> actual =
        answer.getSuggestionsList().stream()
            .map(s -> new Hit(s.getEntry().getTerm(), s.getEntry().getWeight(), s.getEdits()))
            .toList();
    context.findings().compare(query.name(), revision, expected, actual);
    context.findings().add(Event.COSTLY_ANSWER, 1);
  }
}
