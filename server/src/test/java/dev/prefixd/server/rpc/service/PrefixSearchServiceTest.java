package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.numbered;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static dev.prefixd.server.rpc.Fixtures.terms;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.Highlight;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IncrementResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PrefixesOfResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.PutResponse;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import dev.prefixd.v1.Suggestion;
import io.grpc.Status.Code;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** That each field of the unary calls reaches the engine, and each of its answers the client. */
@ParameterizedClass
@EnumSource(Transport.class)
class PrefixSearchServiceTest {
  private static final Entry PARIS =
      entry("Paris", 9).toBuilder()
          .setId("fr")
          .setPayload(ByteString.copyFrom(new byte[] {0, -1}))
          .addAllTags(List.of("eu", "capital"))
          .addAliases("Lutèce")
          .build();
  private static final Entry PARIS_TEXAS =
      entry("Paris", 2).toBuilder().setId("tx").addTags("us").build();

  @AutoClose private final TestServer server;
  private final PrefixSearchServiceGrpc.PrefixSearchServiceBlockingStub data;
  private final long revision;

  PrefixSearchServiceTest(Transport transport) {
    server = TestServer.start(transport, ServerLimits.DEFAULT);
    data = server.data();
    revision = server.put(PARIS, PARIS_TEXAS, entry("Parma", 5), entry("Par", 1), entry("Oslo", 7));
  }

  @Test
  void getReturnsTheWholeEntryOrNone() {
    GetResponse found = data.get(GetRequest.newBuilder().setTerm("Paris").setId("fr").build());

    assertThat(found.getEntry()).isEqualTo(PARIS);
    assertThat(found.getRevision()).isEqualTo(revision);
    assertThat(data.get(GetRequest.newBuilder().setTerm("Paris").build()).hasEntry()).isFalse();
  }

  @Test
  void suggestHonoursEveryOption() {
    assertThat(terms(ask(suggest("par")))).containsExactly("Paris", "Parma", "Paris", "Par");
    assertThat(terms(ask(suggest("par").setLimit(1)))).containsExactly("Paris");
    assertThat(terms(ask(suggest("par").setWhole(true)))).containsExactly("Par");
    assertThat(terms(ask(suggest("pari").setDistinct(true)))).containsExactly("Paris");
    assertThat(terms(ask(suggest("").setPattern("?[a-s]l*")))).containsExactly("Oslo");
    assertThat(terms(ask(suggest("olso").setFuzzy(true)))).containsExactly("Oslo");
    assertThat(terms(ask(suggest("olso").setFuzzy(true).setMaxEdits(0)))).isEmpty();
    assertThat(terms(ask(suggest("oxxo").setMaxEdits(2)))).containsExactly("Oslo");
    assertThat(terms(ask(suggest("").addTags("eu").addTags("us")))).isEmpty();
    assertThat(terms(ask(suggest("").addAnyTags("eu").addAnyTags("us")))).hasSize(2);
  }

  @Test
  void aSuggestionTellsHowItMatched() {
    SuggestResponse response = ask(suggest("lxtece").setMaxEdits(1));

    assertThat(response.getRevision()).isEqualTo(revision);
    assertThat(response.getSuggestionsList())
        .containsExactly(
            Suggestion.newBuilder()
                .setEntry(PARIS)
                .setEdits(1)
                .setAlias("Lutèce")
                .setMatchEnd(6)
                .addHighlights(Highlight.newBuilder().setEnd(6))
                .build());
  }

  @Test
  void suggestGivesTenUnlessToldOtherwise() {
    Fixtures.fill(server, 1200, 0);

    assertThat(terms(ask(suggest("n")))).hasSize(10);
    assertThat(terms(ask(suggest("n").setLimit(1000)))).hasSize(1000).startsWith(numbered(1199));
  }

  @Test
  void countPrefixesOfAndCommonPrefix() {
    var text = PrefixesOfRequest.newBuilder().setText("parisian");

    assertThat(data.count(CountRequest.newBuilder().setPrefix("PAR").build()))
        .isEqualTo(CountResponse.newBuilder().setCount(4).setRevision(revision).build());
    assertThat(terms(data.prefixesOf(text.build()).getEntriesList()))
        .containsExactly("Paris", "Paris", "Par");
    assertThat(data.prefixesOf(text.setLimit(1).build()))
        .isEqualTo(PrefixesOfResponse.newBuilder().addEntries(PARIS).setRevision(revision).build());
    assertThat(data.prefixesOf(text.setLimit(-1).build()).getEntriesCount()).isEqualTo(3);
    assertThat(data.commonPrefix(CommonPrefixRequest.newBuilder().setPrefix("p").build()))
        .isEqualTo(CommonPrefixResponse.newBuilder().setText("Par").setRevision(revision).build());
  }

  @Test
  void anAnswerThatWouldPassFourMebibytesIsTruncated() {
    var large = entry("large", 0).toBuilder().setPayload(ByteString.copyFrom(new byte[65536]));
    for (int i = 0; i < 70; i++) {
      server.put(large.setId("id" + i).build());
    }

    SuggestResponse suggested = ask(suggest("large").setLimit(70));
    PrefixesOfResponse prefixes =
        data.prefixesOf(PrefixesOfRequest.newBuilder().setText("larger").build());

    assertThat(suggested.getTruncated()).isTrue();
    assertThat(suggested.getSuggestionsCount()).isEqualTo(63);
    assertThat(prefixes.getTruncated()).isTrue();
    assertThat(prefixes.getEntriesCount()).isEqualTo(63);
    assertThat(ask(suggest("large").setLimit(63)).getTruncated()).isFalse();
  }

  @Test
  void aLongListOfLargeEntriesIsCutOnlyWhereItMustBe() {
    Fixtures.fill(server, 500, 10_000);

    SuggestResponse response = ask(suggest("").setLimit(1000));

    assertThat(response.getTruncated()).isTrue();
    assertThat(response.getSerializedSize()).isBetween((4 << 20) - 12_000, 4 << 20);
    assertThat(terms(response)).startsWith(numbered(499), numbered(498));
  }

  @Test
  void writesReportWhatTheyDid() {
    PutResponse put =
        data.put(
            PutRequest.newBuilder()
                .addAllEntries(List.of(entries("Oslo", "Rome", "Riga")))
                .build());
    DeleteResponse deleted =
        data.delete(
            DeleteRequest.newBuilder()
                .addKeys(EntryKey.newBuilder().setTerm("Paris").setId("tx"))
                .addKeys(EntryKey.newBuilder().setTerm("Atlantis"))
                .build());
    DeletePrefixResponse some =
        data.deletePrefix(DeletePrefixRequest.newBuilder().setPrefix("r").build());
    DeletePrefixResponse all =
        data.deletePrefix(DeletePrefixRequest.newBuilder().setAll(true).build());

    assertThat(List.of(put.getCreated(), put.getReplaced())).containsExactly(2L, 1L);
    assertThat(List.of(deleted.getDeleted(), some.getDeleted(), all.getDeleted()))
        .containsExactly(1L, 2L, 4L);
    assertThat(
            List.of(
                put.getRevision(), deleted.getRevision(), some.getRevision(), all.getRevision()))
        .containsExactly(revision + 1, revision + 2, revision + 3, revision + 4);
  }

  @Test
  void aRepeatedIncrementIsAppliedOnce() {
    var request = IncrementRequest.newBuilder().setTerm("Paris").setId("fr").setDelta(1.5);

    IncrementResponse first = data.increment(request.setRequestId("click").build());

    assertThat(first.getEntry()).isEqualTo(PARIS.toBuilder().setWeight(10.5).build());
    assertThat(data.increment(request.build())).isEqualTo(first);
    assertThat(data.increment(request.clearRequestId().build()).getEntry().getWeight())
        .isEqualTo(12);
  }

  @Test
  void aRequestOverFourMebibytesIsRefused() {
    var large = entry("large", 0).toBuilder().setPayload(ByteString.copyFrom(new byte[65536]));
    Entry[] tooMany = Collections.nCopies(64, large.build()).toArray(Entry[]::new);

    assertFails(() -> server.put(tooMany), Code.RESOURCE_EXHAUSTED, "4194304");
    assertThat(Fixtures.count(server)).isEqualTo(5);
  }

  private SuggestResponse ask(SuggestRequest.Builder request) {
    return data.suggest(request.build());
  }
}
