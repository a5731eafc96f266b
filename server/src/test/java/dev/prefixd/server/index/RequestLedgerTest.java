package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.RequestLedger;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.testing.Updating;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RequestLedgerTest {
  private static final long START = 1_700_000_000_000L;
  private static final Change PUT = new Change.Put("i", List.of(Entry.of("a", 1)));
  private static final Change INCREMENT = new Change.Increment("i", new EntryKey("a", "7"), 1);
  private static final Outcome FIRST = new Outcome(1, 3, 4, null);

  private final RequestLedger ledger = new RequestLedger(Long.MAX_VALUE);

  private static Write write(String id, long millis) {
    return new Write(PUT, id, START + millis);
  }

  private void tick(long fromMillis, long toMillis) {
    for (long millis = fromMillis; millis <= toMillis; millis += 1000) {
      ledger.record(write("", millis), FIRST);
    }
  }

  private static Entry withPayload(double weight, int bytes) {
    return new Entry(
        "a", "7", weight, ByteString.copyFrom(new byte[bytes]), List.of("t"), List.of("b"));
  }

  @Test
  void repeatGetsTheFirstAnswer() {
    checkRepeat(PUT, FIRST);
    checkRepeat(new Change.DeletePrefix("i", "a", false), new Outcome(2, 5L << 32, 0, null));
    checkRepeat(INCREMENT, new Outcome(3, 0, 0, Entry.of("a", "7", -0.5)));
    checkRepeat(INCREMENT, new Outcome(4, 0, 0, withPayload(0.5, 9)));
    checkRepeat(new Change.DeleteIndex("i"), new Outcome(5, 0, 0, null));
    Entry record =
        withPayload(2, 0).withTerm("renamed").withFields(Map.of("f", "v"), new Location(1, 2));
    checkRepeat(INCREMENT, new Outcome(6, 0, 0, record));
    checkRepeat(
        new Change.Increment("i", new EntryKey("", "7"), 1),
        new Outcome(7, 0, 0, Entry.of("a", "7", 1)));
  }

  @Test
  void largeAnswersDoNotFillTheLedgerWhichKeepsOnlyTheirWeights() {
    RequestLedger small = new RequestLedger(1 << 20);
    for (int n = 0; n < 1000; n++) {
      small.record(
          new Write(INCREMENT, "id" + n, START), new Outcome(n, 0, 0, withPayload(n, 60_000 + n)));
    }

    assertThat(small.isFull(START)).isFalse();
    Entry current = withPayload(5000, 1);
    assertThat(small.find(new Write(INCREMENT, "id0", START), any -> current).entry())
        .isEqualTo(withPayload(0, 60_000));
    Write last = new Write(INCREMENT, "id999", START);
    assertThat(small.find(last, any -> current).entry()).isEqualTo(current.withWeight(999));
    assertThat(small.find(last, any -> null).entry()).isEqualTo(Entry.of("a", "7", 999));
  }

  private void checkRepeat(Change change, Outcome outcome) {
    Write write = new Write(change, "id" + outcome.revision(), START);
    assertThat(ledger.find(write, any -> null)).isNull();
    ledger.record(write, outcome);
    assertThat(ledger.find(write, any -> null)).isEqualTo(outcome);
  }

  @Test
  void emptyIdIsNeverARepeat() {
    ledger.record(write("", 0), FIRST);
    assertThat(ledger.find(write("", 0), any -> null)).isNull();
  }

  @Test
  void idOfAnotherRequestIsRejected() {
    Entry entry = Entry.of("a", 1);
    List<Change> changes =
        List.of(
            PUT,
            new Change.Put("j", List.of(entry)),
            new Change.Put("i", List.of(entry), true),
            new Change.Put("i", List.of(entry.withFields(Map.of("f", "v"), null))),
            new Change.Put("i", List.of(entry.withFields(Map.of(), new Location(0, 0)))),
            Updating.id("1").in("i"),
            Updating.id("1").term("a").in("i"),
            new Change.DeleteMatching("i", new TagFilter(List.of("t"), List.of())),
            new Change.DeleteMatching("i", new TagFilter(List.of(), List.of("t"))),
            new Change.UpdateIndex("i", null, null, null, null, Identity.ID),
            new Change.UpdateIndex("i", null, null, null, List.of(), null),
            new Change.CreateIndex(
                "i",
                new IndexOptions(Matching.FOLDED, Infix.NONE, List.of(), List.of(), Identity.ID)),
            new Change.Put("i", List.of(entry, entry)),
            new Change.Put("i", List.of(entry.withWeight(2))),
            new Change.Put("i", List.of(withPayload(1, 1))),
            new Change.Put("i", List.of(withPayload(1, 2))),
            new Change.Delete("i", List.of(new EntryKey("ab", ""))),
            new Change.Delete("i", List.of(new EntryKey("a", "b"))),
            new Change.DeletePrefix("i", "", false),
            new Change.DeletePrefix("i", "", true),
            INCREMENT,
            new Change.Increment("i", new EntryKey("a", "7"), 2),
            new Change.CreateIndex("i", IndexOptions.DEFAULT),
            new Change.CreateIndex("i", new IndexOptions(Matching.FOLDED, Infix.WORDS)),
            new Change.DeleteIndex("i"));
    for (int i = 0; i < changes.size(); i++) {
      String id = "id" + i;
      ledger.record(new Write(changes.get(i), id, START), FIRST);
      for (Change other : changes.subList(0, i)) {
        assertThatThrownBy(() -> ledger.find(new Write(other, id, START), any -> null))
            .hasMessageContaining("request_id was recently used for a different request")
            .isInstanceOfSatisfying(
                RejectedException.class,
                e -> assertThat(e.reason()).isEqualTo(RejectedException.Reason.INVALID_ARGUMENT));
      }
    }
  }

  @Test
  void idLastsAMinuteOfWriting() {
    ledger.record(write("id", 0), FIRST);
    tick(0, 60_000);
    assertThat(ledger.find(write("id", 60_000), any -> null)).isEqualTo(FIRST);
    tick(60_000, 66_000);
    assertThat(ledger.find(write("id", 66_000), any -> null)).isNull();
  }

  @Test
  void longRestartCostsAnIdNoneOfItsMinute() {
    ledger.record(write("id", 0), FIRST);
    tick(0, 30_000);
    tick(3_600_000, 3_630_000);
    assertThat(ledger.find(write("id", 3_630_000), any -> null)).isEqualTo(FIRST);
  }

  @Test
  void clockThatJittersDoesNotAgeIdsAndOneSetBackStillDoes() {
    ledger.record(write("id", 0), FIRST);
    for (int i = 0; i < 1000; i++) {
      ledger.record(write("", i % 2 * 1000L), FIRST);
    }
    assertThat(ledger.find(write("id", 0), any -> null)).isEqualTo(FIRST);
    tick(-3_600_000, -3_530_000);
    assertThat(ledger.find(write("id", 0), any -> null)).isNull();
  }

  @Test
  void steadyLoadTakesFiftyBytesAnIdAndTheMemoryComesBack() {
    int perSecond = 2000;
    int total = 100 * perSecond;
    for (int i = 0; i < total; i++) {
      ledger.record(write("id" + i, 1000L * i / perSecond), new Outcome(i, 1, 0, null));
    }
    assertThat(ledger.bytes()).isLessThan(65L * perSecond * 50);
    for (int i = 0; i < total; i += 7) {
      Outcome found = ledger.find(write("id" + i, 0), any -> null);
      if (i < 34 * perSecond) {
        assertThat(found).isNull();
      } else if (i >= 40 * perSecond) {
        assertThat(found).isEqualTo(new Outcome(i, 1, 0, null));
      }
    }
    tick(100_000, 170_000);
    assertThat(ledger.bytes()).isLessThan(100_000);
  }

  @Test
  void payloadOfAnEntryIncrementedOftenIsShared() {
    for (int i = 0; i < 1000; i++) {
      ledger.record(
          new Write(INCREMENT, "id" + i, START), new Outcome(i, 0, 0, withPayload(i, 9000)));
    }
    assertThat(ledger.bytes()).isBetween(9000L, 200_000L);
    assertThat(ledger.find(new Write(INCREMENT, "id500", START), any -> null).entry())
        .isEqualTo(withPayload(500, 9000));
  }

  @Test
  void fullLedgerLetsEnoughWritesThroughToEmptyItself() {
    RequestLedger small = new RequestLedger(300_000);
    int ids = 0;
    while (!small.isFull(START)) {
      small.record(write("id" + ids++, 0), FIRST);
    }
    assertThat(ids).isBetween(4000, 8000);
    int admitted = 0;
    for (int millis = 0; millis < 60_000; millis += 10) {
      if (!small.isFull(START + millis)) {
        small.record(write("late" + admitted++, millis), FIRST);
      }
    }
    assertThat(admitted).isBetween(60, 240);
    small.record(write("", 63_000), FIRST);
    small.record(write("", 66_000), FIRST);
    assertThat(small.isFull(START + 66_000)).isFalse();
  }

  @Test
  void imageIsUntouchedByTheLedgersItCameFromAndWentInto() {
    for (int i = 0; i < 3000; i++) {
      ledger.record(write("id" + i, i), FIRST);
    }
    RequestLedger.Image image = ledger.image();
    List<RequestLedger.Receipt> receipts = new ArrayList<>();
    image.forEach(receipts::add);
    RequestLedger copy = new RequestLedger();
    copy.restore(image);

    copy.record(write("copy", 3000), FIRST);
    ledger.record(write("original", 3000), FIRST);
    assertThat(copy.find(write("copy", 0), any -> null)).isEqualTo(FIRST);
    assertThat(copy.find(write("original", 0), any -> null)).isNull();
    tick(3000, 90_000);
    assertThat(copy.find(write("id0", 0), any -> null)).isEqualTo(FIRST);
    assertThat(receipts).hasSize(3000).isEqualTo(Lists.newArrayList(image));
  }
}
