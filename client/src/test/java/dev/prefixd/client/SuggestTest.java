package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.AutocompleteError;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.Highlights;
import io.grpc.Context;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class SuggestTest {
  @RegisterExtension final FakeNode node = new FakeNode();

  @Test
  void manyThreadsGetTheirOwnAnswersOverStreamsThatKeepBreaking() {
    AtomicInteger seen = new AtomicInteger();
    Set<Object> broken = ConcurrentHashMap.newKeySet();
    node.onSuggest =
        (request, out) -> {
          if (broken.contains(out)) {
            return;
          }
          if (seen.incrementAndGet() % 500 != 0) {
            out.onNext(node.echo(request));
          } else {
            broken.add(out);
            out.onError(Status.UNAVAILABLE.asException());
          }
        };
    Index index = node.index();

    IntStream.range(0, 3000)
        .parallel()
        .mapToObj(Integer::toString)
        .forEach(text -> assertThat(index.suggest(text).get(0).term()).isEqualTo(text));

    assertThat(broken).hasSizeGreaterThanOrEqualTo(6);
  }

  @Test
  void oneStreamServesMoreAnswersThanItsFirstCredit() {
    Index index = node.index();
    index.suggest("warm");
    int before = node.suggestStreams.get();

    for (int round = 0; round < 100; round++) {
      IntStream.range(0, 100)
          .mapToObj(i -> index.suggestAsync("a"))
          .toList()
          .forEach(CompletableFuture::join);
    }

    assertThat(node.suggestStreams).hasValue(before);
  }

  @Test
  void answersMayComeInAnyOrder() {
    node.onSuggest =
        (request, out) -> {
          if (request.getQuery().getPrefix().equals("second")) {
            out.onNext(node.echo(request));
            out.onNext(node.echo(node.received(AutocompleteRequest.class).get(0)));
          }
        };
    Index index = node.index();

    var first = index.suggestAsync("first");

    assertThat(index.suggest("second").get(0).term()).isEqualTo("second");
    assertThat(first.join().get(0).term()).isEqualTo("first");
  }

  @Test
  void aBadOrHugeQueryFailsAlone() {
    Index index = node.index();
    var echo = node.onSuggest;
    var error = AutocompleteError.newBuilder().setCode(3).setMessage("limit is 2000");
    node.onSuggest =
        (request, out) -> out.onNext(node.echo(request).toBuilder().setError(error).build());

    assertThatThrownBy(() -> index.suggest("a"))
        .isInstanceOf(PrefixException.InvalidArgument.class)
        .hasMessage("limit is 2000");
    assertThatThrownBy(() -> index.suggest("a".repeat(5 << 20)))
        .isInstanceOf(PrefixException.ResourceExhausted.class);

    int streams = node.suggestStreams.get();
    node.onSuggest = echo;
    assertThat(index.suggest("a")).hasSize(1);
    assertThat(node.suggestStreams).hasValue(streams);
  }

  @Test
  void aStreamThatHasWorkedIsReopenedOnceWhateverEndedIt() {
    Index index = node.index();
    index.suggest("a");
    int before = node.suggestStreams.get();
    node.onSuggest = (request, out) -> out.onError(Status.RESOURCE_EXHAUSTED.asException());

    assertThatThrownBy(() -> index.suggest("b"))
        .isInstanceOf(PrefixException.ResourceExhausted.class);
    assertThat(node.suggestStreams).hasValue(before + 1);
  }

  @Test
  void aQueryThatTimesOutTakesItsStreamWithIt() {
    node.onSuggest = (request, out) -> {};

    assertThatThrownBy(() -> node.index().withTimeout(Duration.ofMillis(50)).suggest("a"))
        .isInstanceOf(PrefixException.DeadlineExceeded.class);
    node.awaitNoOpenCalls();
  }

  @Test
  void aSlowQueryIsAskedAgainOnlyIfItsStreamIsSilent() {
    long second = Duration.ofSeconds(1).toNanos();
    node.onSuggest = (request, out) -> {};
    Session session =
        new Session(
            node.channel(),
            null,
            Duration.ofHours(1),
            Duration.ofMinutes(1),
            Runnable::run,
            new Revisions(true),
            Session.Interception.NONE);
    SuggestCall call =
        new SuggestCall(session, Duration.ofHours(1), "words", SuggestQuery.prefix("a"), "");
    call.start(answer -> {}, failure -> {});
    long later = System.nanoTime() + 61 * second;
    long muchLater = later + 3600 * second;

    assertThat(call.isOverdue(later, later - 61 * second)).isTrue();
    assertThat(call.isOverdue(later, later - second)).isFalse();
    assertThat(call.isOverdue(muchLater, muchLater - second)).isTrue();
    session.close();
  }

  @Test
  void theStreamOutlivesTheContextOfTheCallThatOpenedIt() {
    Index index = node.index();
    try (var request = Context.current().withCancellation()) {
      request.run(() -> index.suggest("a"));
    }
    int before = node.suggestStreams.get();

    index.suggest("b");

    assertThat(node.suggestStreams).hasValue(before);
  }

  @Test
  void aCallbackThatBlocksDelaysNoOtherAnswer() {
    CompletableFuture<Void> attached = new CompletableFuture<>();
    node.onSuggest =
        (request, out) -> {
          attached.join();
          out.onNext(node.echo(request));
        };
    Index index = node.index();

    var nested =
        index
            .suggestAsync("a")
            .thenApply(
                first ->
                    index.suggest("b").get(0).term()
                        + index.suggestAsync("c").join().get(0).term());
    attached.complete(null);

    assertThat(nested.join()).isEqualTo("bc");
  }

  @Test
  void matchOffsetsAreJavaStringOffsetsInTheTextThatMatched() {
    var match =
        dev.prefixd.v1.Suggestion.newBuilder()
            .setEntry(Entry.of("😀 𝒜b c").message)
            .setMatchStart(2)
            .setMatchEnd(4);
    Suggestion inTerm = new Suggestion(match.build());
    Suggestion inAlias = new Suggestion(match.setAlias("x y😀z").build());

    assertThat(inTerm.matchedText().substring(inTerm.matchStart(), inTerm.matchEnd()))
        .isEqualTo("𝒜b");
    assertThat(inAlias.matchedText().substring(inAlias.matchStart(), inAlias.matchEnd()))
        .isEqualTo("y😀");
  }

  @Test
  void fieldHighlightsAreJavaStringOffsetsInTheirField() {
    var part = dev.prefixd.v1.Highlight.newBuilder().setStart(2).setEnd(4);
    Entry entry = Entry.of("tea").withField("brand", "😀 𝒜b c");
    Suggestion received =
        new Suggestion(
            dev.prefixd.v1.Suggestion.newBuilder()
                .setEntry(entry.message)
                .putFieldHighlights("brand", Highlights.newBuilder().addHighlights(part).build())
                .build());

    assertThat(received.fieldHighlights()).isEqualTo(Map.of("brand", List.of(new Highlight(3, 6))));
    assertThat(Suggestion.of(entry).withFieldHighlights("brand", new Highlight(3, 6)))
        .isEqualTo(received);
  }

  @Test
  void aTestCanMakeTheAnswersThatItsCodeExpects() {
    Suggestion made =
        Suggestion.of(Entry.of("New York"))
            .withAlias("😀 Big Apple")
            .withHighlights(new Highlight(3, 6), new Highlight(7, 9))
            .withEdits(1)
            .withScore(4.5)
            .withMissingWords(2)
            .withDistanceKm(0);
    Results<Suggestion> results = Results.of(List.of(made), true, 9);

    assertThat(made.highlights())
        .map(part -> made.matchedText().substring(part.start(), part.end()))
        .containsExactly("Big", "Ap");
    assertThat(List.of(made.matchStart(), made.edits(), made.missingWords()))
        .containsExactly(3, 1, 2);
    assertThat(made.score()).isEqualTo(4.5);
    assertThat(made.distanceKm()).hasValue(0);
    assertThat(Suggestion.of(made.entry()).distanceKm()).isEmpty();
    assertThat(results).containsExactly(made);
    assertThat(results.truncated()).isTrue();
    assertThat(results.revision()).isEqualTo(9);
  }
}
