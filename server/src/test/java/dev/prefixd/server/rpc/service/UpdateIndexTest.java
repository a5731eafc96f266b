package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static dev.prefixd.v1.Infix.INFIX_NONE;
import static dev.prefixd.v1.Infix.INFIX_SUBSTRINGS;
import static dev.prefixd.v1.Infix.INFIX_WORDS;
import static dev.prefixd.v1.Matching.MATCHING_EXACT;
import static dev.prefixd.v1.Matching.MATCHING_FOLDED;
import static dev.prefixd.v1.Matching.MATCHING_WORDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.FieldMask;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.SynonymGroup;
import dev.prefixd.v1.UpdateIndexRequest;
import io.grpc.Status.Code;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the mask means, and that a refused update changes nothing. */
class UpdateIndexTest {
  private static final SynonymGroup SAINT = group("St", "saint");

  @AutoClose private final TestServer server = TestServer.inProcess(builder -> {});

  @BeforeEach
  void putEntries() {
    server.put(entry("St. Louis", 1), entry("x".repeat(300), 0));
  }

  @Test
  void withoutAMaskTheFieldsThatAreSetChange() {
    update(request().setInfix(INFIX_WORDS));

    IndexInfo info = update(request().setMatching(MATCHING_EXACT));

    assertThat(info.getMatching()).isEqualTo(MATCHING_EXACT);
    assertThat(info.getInfix()).isEqualTo(INFIX_WORDS);
    assertThat(info.getEntryCount()).isEqualTo(2);
    assertThat(matches("Lou")).isEqualTo(1);
    assertThat(matches("lou")).isZero();
  }

  @Test
  void aMaskChangesWhatItNamesAndNothingElse() {
    assertThat(update(request().setMatching(MATCHING_WORDS).addSynonyms(SAINT)).getSynonymsList())
        .containsExactly(SAINT);
    assertThat(matches("louis saint ")).isEqualTo(1);

    IndexInfo info = update(request("synonyms").setMatching(MATCHING_EXACT));

    assertThat(info.getMatching()).isEqualTo(MATCHING_WORDS);
    assertThat(info.getSynonymsList()).isEmpty();
    assertThat(matches("louis saint ")).isZero();
    assertThat(update(request("*")).getMatching()).isEqualTo(MATCHING_FOLDED);
  }

  @Test
  void optionsThatDoNotFitTheIndexAreRefused() {
    assertRefused(request().addSynonyms(SAINT), "synonyms");
    assertFails(
        () -> update(request().setInfix(INFIX_SUBSTRINGS)),
        Code.FAILED_PRECONDITION,
        "code points");
    assertThat(info().getInfix()).isEqualTo(INFIX_NONE);
    update(request().setInfix(INFIX_WORDS));
    assertRefused(request().setMatching(MATCHING_WORDS), "infix");
    update(request().setMatching(MATCHING_WORDS).setInfix(INFIX_NONE).addSynonyms(SAINT));
    assertRefused(request().setMatching(MATCHING_FOLDED), "synonyms");
    assertRefused(request().addSynonyms(group("ny", "new york")), "synonyms[0].words[1]");
  }

  @Test
  void aRepeatIsNotAppliedAgain() {
    var first = request().setMatching(MATCHING_WORDS).setRequestId("1").build();
    long revision = server.indexes().updateIndex(first).getRevision();
    update(request().setMatching(MATCHING_EXACT));

    assertThat(server.indexes().updateIndex(first).getRevision()).isEqualTo(revision);
    assertThat(info().getMatching()).isEqualTo(MATCHING_EXACT);
    assertRefused(first.toBuilder().addSynonyms(SAINT), "request_id");
  }

  @Test
  void aWordIndexTakesSixteenTypedWords() {
    update(request().setMatching(MATCHING_WORDS));

    assertThat(matches("a ".repeat(16))).isZero();
    assertFails(() -> matches("a ".repeat(17)), Code.INVALID_ARGUMENT, "prefix");
  }

  private void assertRefused(UpdateIndexRequest.Builder request, String message) {
    IndexInfo before = info();
    assertFails(() -> update(request), Code.INVALID_ARGUMENT, message);
    assertThat(info().toBuilder().clearSizeBytes().clearPendingChanges().build())
        .isEqualTo(before.toBuilder().clearSizeBytes().clearPendingChanges().build());
  }

  private IndexInfo update(UpdateIndexRequest.Builder request) {
    return server.indexes().updateIndex(request.build()).getIndex();
  }

  private IndexInfo info() {
    return server.indexes().getIndex(GetIndexRequest.getDefaultInstance()).getIndex();
  }

  private int matches(String typed) {
    return server.data().suggest(suggest(typed).build()).getSuggestionsCount();
  }

  private static UpdateIndexRequest.Builder request(String... paths) {
    return UpdateIndexRequest.newBuilder()
        .setUpdateMask(FieldMask.newBuilder().addAllPaths(List.of(paths)));
  }

  private static SynonymGroup group(String... words) {
    return SynonymGroup.newBuilder().addAllWords(List.of(words)).build();
  }
}
