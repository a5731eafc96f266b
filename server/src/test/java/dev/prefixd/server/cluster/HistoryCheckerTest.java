package dev.prefixd.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** The checker passes a sound history, and catches each kind of fault when it is planted. */
class HistoryCheckerTest {
  private static History sound() {
    History history = new History();
    history.writes.add(new History.Write(List.of("a1", "a2"), 5));
    history.writes.add(new History.Write(List.of("b1", "b2"), 0));
    history.writes.add(new History.Write(List.of("c1", "c2"), 0));
    history.writes.add(new History.Write(List.of("d1"), 9));
    history.deletions.add(new History.Write(List.of("f1"), 7));
    history.deletions.add(new History.Write(List.of("g1", "g2"), 0));
    for (long value : new long[] {1, 0, 0, 3}) {
      history.increments.add(new History.Increment(value));
    }
    history.reads.add(new History.Read("a1", 5, 6, true));
    history.streams.add(new History.Stream(5, List.of("a1", "a2", "b2")));
    Map<String, Double> kept = new HashMap<>(Map.of(History.COUNTER, 3.0));
    List.of("a1", "a2", "b1", "b2", "d1").forEach(term -> kept.put(term, 1.0));
    history.contents.put("n1", kept);
    history.contents.put("n2", new HashMap<>(kept));
    return history;
  }

  @Test
  void passesASoundHistory() {
    assertThat(HistoryChecker.violations(sound())).isEmpty();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        everywhere("lost write", kept -> kept.remove("d1")),
        everywhere("torn write", kept -> kept.put("c1", 1.0)),
        everywhere("lost deletion", kept -> kept.put("f1", 1.0)),
        everywhere("torn deletion", kept -> kept.put("g1", 1.0)),
        everywhere("never written", kept -> kept.put("z", 1.0)),
        everywhere("doubled increment", kept -> kept.put(History.COUNTER, 5.0)),
        everywhere("lost increment", kept -> kept.put(History.COUNTER, 2.0)),
        fault("lost increment", h -> h.increments.add(new History.Increment(3))),
        fault(
            "revision given twice",
            h -> {
              h.writes.add(new History.Write(List.of("e1"), 9));
              h.contents.values().forEach(kept -> kept.put("e1", 1.0));
            }),
        fault("the nodes differ", h -> h.contents.get("n2").put("a1", 2.0)),
        fault("no final contents", h -> h.contents.clear()),
        fault("read behind", h -> h.reads.add(new History.Read("a1", 9, 8, true))),
        fault("read missed", h -> h.reads.add(new History.Read("d1", 9, 9, false))),
        stream("stream has a gap", "a1", "d1"),
        stream("stream has a gap", "a1", "a2"),
        stream("stream repeats", "a1", "a2", "a2", "d1"),
        stream("stream repeats", "a1", "a2", "a1", "a2", "d1"),
        stream("stream showed what was not kept", "a1", "a2", "c1", "d1"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faults")
  void catchesJustThePlantedFault(String violation, Consumer<History> restoreSeed) {
    History history = sound();
    restoreSeed.accept(history);
    assertThat(HistoryChecker.violations(history)).singleElement().asString().startsWith(violation);
  }

  private static Arguments fault(String violation, Consumer<History> restoreSeed) {
    return arguments(violation, restoreSeed);
  }

  private static Arguments everywhere(String violation, Consumer<Map<String, Double>> restoreSeed) {
    return fault(violation, history -> history.contents.values().forEach(restoreSeed));
  }

  private static Arguments stream(String violation, String... terms) {
    return fault(violation, history -> history.streams.add(new History.Stream(9, List.of(terms))));
  }
}
