package dev.prefixd.server.index;

import static dev.prefixd.server.index.TestIndex.NAME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.testing.Updating;
import dev.prefixd.server.trie.Trie;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * What changes to records answer, and what they cost. {@link RandomRecordsTest} has their effects.
 */
class RecordExamplesTest {
  private static final IndexOptions BY_ID =
      new IndexOptions(Matching.FOLDED, Infix.NONE, List.of(), List.of(), Identity.ID);
  private static final Change TO_ID =
      new Change.UpdateIndex(NAME, null, null, null, null, Identity.ID);
  private static final Entry LAMP = Entry.of("Lamp", "1", 5);
  private static final Entry DESK = Entry.of("Desk", "2", 7);

  private static TestIndex holding(IndexOptions options, Entry... entries) {
    TestIndex index = TestIndex.manual(options);
    index.put(List.of(entries));
    return index;
  }

  private static Change updates(Updating... updates) {
    return new Change.Update(NAME, Stream.of(updates).map(Updating::build).toList());
  }

  private static List<Entry> entries(TestIndex index) {
    return index.search(SearchQuery.of(Match.prefix("")));
  }

  private static void assertRefused(TestIndex index, Change change, Reason reason, String message) {
    List<Entry> before = entries(index);
    assertThatThrownBy(() -> index.apply(change))
        .hasMessageStartingWith(message)
        .isInstanceOfSatisfying(
            RejectedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
    assertThat(entries(index)).isEqualTo(before);
  }

  @Test
  void aMissingIdIsNamedByItsPosition() {
    TestIndex index = holding(BY_ID, LAMP);
    EntryKey noId = new EntryKey("Lamp", "");
    Reason invalid = Reason.INVALID_ARGUMENT;
    assertRefused(
        index,
        new Change.Put(NAME, List.of(DESK, Entry.of("Rug", 1))),
        invalid,
        "entries[1].id is empty");
    assertRefused(
        index, new Change.Delete(NAME, List.of(LAMP.key(), noId)), invalid, "keys[1].id is empty");
    assertRefused(
        index,
        updates(Updating.id("1").term("x"), new Updating(noId)),
        invalid,
        "updates[1].key.id is empty");
    assertRefused(index, new Change.Increment(NAME, noId, 1), invalid, "id is empty");
    assertRefused(
        index,
        new Change.Increment(NAME, DESK.key(), 1),
        Reason.NOT_FOUND,
        "index \"test\" has no entry with the id \"2\"");
    assertThatThrownBy(() -> index.load(List.of(DESK, DESK, Entry.of("Rug", 1)), false))
        .hasMessageStartingWith("entries[2].id is empty");
  }

  @Test
  void anUpdateThatCannotApplyTakesTheEarlierOnesWithIt() {
    TestIndex index = holding(IndexOptions.DEFAULT, LAMP, LAMP.withTerm("Light"), DESK);
    Updating fine = new Updating(DESK.key()).weight(Double.MAX_VALUE, 0);
    assertRefused(
        index,
        updates(fine, new Updating(LAMP.key()).term("Light")),
        Reason.ALREADY_EXISTS,
        "updates[1].term: the index already has \"Light\" with the id \"1\"");
    assertRefused(
        index,
        updates(fine, new Updating(DESK.key()).weight(null, Double.MAX_VALUE)),
        Reason.INVALID_ARGUMENT,
        "updates[1] would leave an entry whose weight is Infinity");
    List<String> tags = IntStream.range(0, 64).mapToObj(n -> "t" + n).toList();
    assertRefused(
        index,
        updates(
            new Updating(LAMP.key()).tags(List.of(), tags),
            fine,
            new Updating(LAMP.key()).tags(List.of(), List.of("more"))),
        Reason.INVALID_ARGUMENT,
        "updates[2] would leave an entry whose tags has 65 values; the limit is 64");
    assertRefused(
        index,
        updates(fine, Updating.id("1")),
        Reason.INVALID_ARGUMENT,
        "updates[1].key.term is empty");
  }

  @Test
  void twoEntriesSwapTheirTermsInOneUpdate() {
    TestIndex index = holding(IndexOptions.DEFAULT, Entry.of("a", 1), Entry.of("b", 2));
    Function<String, Updating> named = term -> new Updating(new EntryKey(term, ""));
    Change swap =
        updates(
            named.apply("a").term("c"),
            named.apply("b").term("a"),
            named.apply("b"),
            named.apply("c").term("b"));

    assertThat(index.apply(swap).count()).isEqualTo(3);
    assertThat(entries(index)).containsExactly(Entry.of("a", 2), Entry.of("b", 1));
  }

  @Test
  void anIndexTakesUpIdsOnlyIfEachEntryHasItsOwn() {
    Reason refused = Reason.FAILED_PRECONDITION;
    assertRefused(
        holding(IndexOptions.DEFAULT, LAMP, Entry.of("Rug", 1)),
        TO_ID,
        refused,
        "identity: the index holds \"Rug\", whose id is empty");
    assertRefused(
        holding(IndexOptions.DEFAULT, LAMP, DESK, LAMP.withTerm("Torch")),
        TO_ID,
        refused,
        "identity: the index holds both \"Lamp\" and \"Torch\" with the id \"1\"");
  }

  @Test
  void aDeletionByFilterNeedsATag() {
    Change change =
        new Change.DeleteMatching(NAME, new TagFilter(List.of(), List.of(), List.of("kept")));
    assertRefused(
        holding(BY_ID, LAMP), change, Reason.INVALID_ARGUMENT, "tags and any_tags are both empty");
  }

  @Test
  void idsCostADefaultIndexNothingAndAClickDoesNotTouchThem() {
    assertThat(holding(IndexOptions.DEFAULT, LAMP, DESK).view().hasSecondaryKeys()).isFalse();

    TestIndex index = holding(BY_ID, LAMP, DESK);
    Trie.Root ids = index.view().contents().tries().tags().root();
    index.apply(new Change.Increment(NAME, new EntryKey("", "1"), 1));
    index.apply(Updating.id("2").fields(List.of(), Map.of("price", "9")).in(NAME));
    assertThat(index.view().contents().tries().tags().root()).isEqualTo(ids);
  }

  @Test
  void aCountByOneTagReadsNoEntry() {
    TestIndex index = TestIndex.manual(BY_ID);
    List<String> tags = List.of("a", "b", "c", "d", "e", "f", "g");
    index.load(
        IntStream.range(0, 5000)
            .mapToObj(
                n ->
                    Entry.of("t" + n, 1)
                        .withDetails("i" + n, ByteString.EMPTY, tags.subList(n % 4, 7), List.of()))
            .toList(),
        true);
    StopCheck afterManySteps =
        () -> {
          throw new IllegalStateException("too much work");
        };

    assertThat(index.view().count("t", TagFilter.NONE.and("g"), afterManySteps)).isEqualTo(5000);
    assertThat(index.view().count("t1", TagFilter.NONE.and("f"), afterManySteps)).isEqualTo(1111);
    assertThatThrownBy(
            () ->
                index
                    .view()
                    .count(
                        "t", new TagFilter(List.of("g"), List.of(), List.of("a")), afterManySteps))
        .hasMessage("too much work");
  }

  @Test
  void aChangeIsLargeByWhatItsEntriesHold() {
    TestIndex index = TestIndex.manual(TestIndex.WORDS);
    List<Entry> wordy =
        IntStream.range(0, 40)
            .mapToObj(
                n ->
                    Entry.of(n + "字".repeat(1350), 1)
                        .withDetails("", ByteString.EMPTY, List.of("t"), List.of()))
            .toList();
    List<Entry> brief =
        wordy.stream().map(entry -> entry.withTerm(entry.term().substring(0, 9))).toList();
    Change tenant = new Change.DeleteMatching(NAME, TagFilter.NONE.and("t"));
    Catalog catalog = index.catalog();

    assertThat(catalog.isLarge(new Change.Put(NAME, brief))).isFalse();
    assertThat(catalog.isLarge(new Change.Put(NAME, wordy))).isTrue();
    index.put(brief);
    assertThat(catalog.isLarge(tenant)).isFalse();
    index.put(wordy);
    assertThat(catalog.isLarge(tenant)).isTrue();
    assertThat(catalog.isLarge(new Change.Delete(NAME, wordy.stream().map(Entry::key).toList())))
        .isTrue();
  }
}
