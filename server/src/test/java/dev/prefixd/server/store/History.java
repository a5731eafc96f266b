package dev.prefixd.server.store;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.createIndex;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static dev.prefixd.server.store.Samples.rich;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Plays every kind of write against a folder that may fail, and keeps what a client would know. */
final class History {
  private record Answered(Change change, String requestId, Outcome outcome) {}

  private final List<Answered> answered = new ArrayList<>();

  /** The state of the acknowledged writes, and then after each write whose fate is unknown. */
  private final List<Model> possible = new ArrayList<>(List.of(Model.EMPTY));

  private SteppedLog log;
  private int requests;
  private int refusals;

  static History play(SimulatedFolder folder) {
    History history = new History();
    try {
      history.log = new SteppedLog(folder, SteppedLog.EAGER);
      history.play();
      history.log.log().close();
    } catch (IOException e) {
      assertThat(history.log).as("only the start may throw: %s", e).isNull();
    }
    return history;
  }

  private void play() {
    write(put(DEFAULT, "ant", "bee"));
    write(
        createIndex("words", Matching.EXACT, Infix.WORDS),
        new Change.Put("words", List.of(rich("new york"))),
        put("absent", "rejected"),
        increment("words", "new york", "7"));
    write(increment(DEFAULT, "ant", ""), new Change.Put(DEFAULT, numbered("cat", 8)));
    log.runCheckpoints();
    load(DEFAULT, false, numbered("dog", 60));
    write(new Change.Delete(DEFAULT, List.of(new EntryKey("bee", ""), new EntryKey("dog3", ""))));
    write(
        put(DEFAULT, "eel"),
        new Change.DeletePrefix(DEFAULT, "dog", false),
        increment(DEFAULT, "eel", ""));
    log.compact(DEFAULT).handle((done, failure) -> null).join();
    load("words", true, numbered("fox ", 5));
    write(increment(DEFAULT, "ant", ""));
    write(new Change.DeleteIndex("words"), createIndex("words", Matching.FOLDED, Infix.SUBSTRINGS));
    log.runCheckpoints();
    write(new Change.UpdateIndex(DEFAULT, Matching.WORDS, null, List.of(List.of("ant", "emmet"))));
    write(put("words", "gnu"), increment(DEFAULT, "ant", ""));
    playRecords();
  }

  private void playRecords() {
    List<Change> changes = Samples.recordChanges("shop");
    write(changes.subList(0, 4).toArray(Change[]::new));
    log.runCheckpoints();
    write(changes.subList(4, changes.size()).toArray(Change[]::new));
    load(
        "shop",
        true,
        true,
        List.of(Samples.record("Torch", "1", "a"), Samples.record("Bed", "4", "b")));
  }

  /** Commits the changes as one group. */
  private void write(Change... changes) {
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    log.group(
        () -> {
          for (Change change : changes) {
            answers.add(log.log().append(change, "request-" + (requests + answers.size())));
          }
        });
    for (int i = 0; i < changes.length; i++) {
      String requestId = "request-" + requests++;
      Model next = latest().after(changes[i]);
      try {
        answered.add(new Answered(changes[i], requestId, answers.get(i).join()));
        acknowledge(next);
      } catch (CompletionException e) {
        failed((RejectedException) e.getCause(), next);
      }
    }
    checkReads();
  }

  private void load(String index, boolean replace, List<Entry> entries) {
    load(index, replace, false, entries);
  }

  private void load(String index, boolean replace, boolean keepWeights, List<Entry> entries) {
    if (!possible.get(0).indexes().containsKey(index)) {
      return;
    }
    Model next = latest().afterLoad(index, replace, keepWeights, entries);
    try {
      log.load(index, replace, keepWeights, entries);
      acknowledge(next);
    } catch (RejectedException e) {
      failed(e, next);
    }
    checkReads();
  }

  private void failed(RejectedException failure, Model ifApplied) {
    switch (failure.reason()) {
      case UNAVAILABLE -> possible.add(ifApplied);
      case RESOURCE_EXHAUSTED -> refusals++;
      default -> acknowledge(ifApplied);
    }
  }

  private void acknowledge(Model state) {
    assertThat(possible).as("no write succeeds after one whose fate is unknown").hasSize(1);
    possible.set(0, state);
  }

  private Model latest() {
    return possible.get(possible.size() - 1);
  }

  private void checkReads() {
    assertThat(log.contents()).as("reads see the acknowledged writes").isEqualTo(possible.get(0));
  }

  int refusals() {
    return refusals;
  }

  boolean isCertain() {
    return possible.size() == 1;
  }

  /**
   * Recovers {@code folder}, and checks that it holds a prefix of the history with every
   * acknowledged write, that repeats get their first answers, and that it takes new writes.
   */
  void checkRecovery(SimulatedFolder folder) throws IOException {
    SteppedLog recovered = new SteppedLog(folder, SteppedLog.LAZY);
    Model state = recovered.contents();
    assertThat(state).isIn(possible);
    assertThat(SteppedLog.recover(folder.afterPowerCut()))
        .as("what recovery shows to readers is durable")
        .isEqualTo(state);

    for (Answered first : answered) {
      assertThat(recovered.write(first.change, first.requestId)).isEqualTo(first.outcome);
    }
    recovered.write(put(DEFAULT, "later"));
    assertThat(SteppedLog.recover(folder.afterPowerCut()).indexes())
        .isEqualTo(state.after(put(DEFAULT, "later")).indexes());
  }
}
