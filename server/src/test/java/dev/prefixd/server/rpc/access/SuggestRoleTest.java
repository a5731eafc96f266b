package dev.prefixd.server.rpc.access;

import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnknownFieldSet;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.Boost;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.Ranking;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class SuggestRoleTest {
  private static final String WRITER = "writer-0123456789";
  private static final String PAGE = "page-0123456789ab";
  private static final String SLOW = "slow-0123456789ab";

  private TestServer server;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    String lines =
        String.join(
            "\n",
            WRITER + " write",
            PAGE + " suggest default tags=c++, café%20%2C  # a comment",
            SLOW + " suggest rate=2");
    var tokens = AccessControl.withTokens(Files.writeString(folder.resolve("tokens"), lines));
    server =
        TestServer.netty(
            options ->
                options
                    .intercept(tokens)
                    .limits(ServerLimits.DEFAULT.with(Limit.SUGGEST_STEPS, 4096)));
    PrefixSearchServiceGrpc.newBlockingStub(as(WRITER))
        .put(
            PutRequest.newBuilder()
                .addEntries(entry("visible", 1, "c++", "café ,", "other"))
                .addEntries(entry("one of the two tags", 2, "c++", "other"))
                .addEntries(entry("no tags", 3))
                .build());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void onlySuggestionsAndTheVersionAreOpenToIt() {
    assertThat(server.server().services())
        .flatMap(service -> service.getServiceDescriptor().getMethods())
        .filteredOn(method -> Rules.of(method).role() != null)
        .filteredOn(method -> Role.SUGGEST.includes(Rules.of(method).role()))
        .map(MethodDescriptor::getBareMethodName)
        .containsExactlyInAnyOrder("Suggest", "Autocomplete", "GetServerInfo");
    var page = PrefixSearchServiceGrpc.newBlockingStub(as(PAGE));
    assertThatExceptionOfType(StatusRuntimeException.class)
        .isThrownBy(() -> page.suggest(query().setIndex("other").build()))
        .matches(failure -> failure.getStatus().getCode() == PERMISSION_DENIED);
  }

  @Test
  void noFieldOfAQueryWidensItsTags() throws Exception {
    var stream = PrefixSearchServiceGrpc.newBlockingV2Stub(as(PAGE)).autocomplete();
    for (SuggestRequest.Builder query :
        List.of(
            query(),
            query().addTags("c++"),
            query().addTags("other"),
            query().addAnyTags("other"),
            query().setUnknownFields(padding(100_000)),
            query().setPattern("*"),
            query().setPrefix("vo").setMaxEdits(2),
            query().setDistinct(true).setLimit(1),
            query().setRanking(Ranking.RANKING_START_FIRST),
            query().addBoosts(Boost.newBuilder().setTag("other").setFactor(100)))) {
      stream.write(AutocompleteRequest.newBuilder().setQuery(query).build());

      for (SuggestResponse answer : List.of(suggest(PAGE, query), stream.read().getResult())) {
        assertThat(answer.getSuggestionsList())
            .as(query.toString())
            .map(suggestion -> suggestion.getEntry().getId())
            .containsExactly("visible");
      }
    }
    for (SuggestRequest.Builder query :
        List.of(query().addNotTags("café ,"), query().setOffset(1))) {
      assertThat(suggest(PAGE, query).getSuggestionsList()).isEmpty();
    }
    assertThat(suggest(WRITER, query()).getSuggestionsList()).hasSize(3);
  }

  @Test
  void itsQueriesAloneAreHeldToSomeWork() {
    var many = PutRequest.newBuilder();
    IntStream.range(0, 20_000).forEach(i -> many.addEntriesBuilder().setTerm("t" + i));
    PrefixSearchServiceGrpc.newBlockingStub(as(WRITER)).put(many.build());
    SuggestRequest.Builder scan = query().setPattern("*x");

    assertThatExceptionOfType(StatusRuntimeException.class)
        .isThrownBy(() -> suggest(SLOW, scan))
        .withMessageContainingAll("RESOURCE_EXHAUSTED", "--max-suggest-steps");
    assertThat(suggest(SLOW, query().setPrefix("t1")).getSuggestionsList()).hasSize(10);
    assertThat(suggest(WRITER, scan).getSuggestionsList()).isEmpty();
  }

  @Test
  void theRateCountsEachQueryOfAStreamAndEachCall() throws Exception {
    var stream = PrefixSearchServiceGrpc.newBlockingV2Stub(as(SLOW)).autocomplete();
    int code = 0;
    while (code == 0) {
      stream.write(AutocompleteRequest.newBuilder().setQuery(query()).build());
      code = stream.read().getError().getCode();
    }

    assertThat(code).isEqualTo(RESOURCE_EXHAUSTED.value());
    assertThatExceptionOfType(StatusRuntimeException.class)
        .isThrownBy(
            () -> {
              for (int i = 0; i < 1000; i++) {
                suggest(SLOW, query());
              }
            })
        .withMessageContaining("limit of 2 queries a second");
    assertThat(suggest(PAGE, query()).getSuggestionsList()).as("another token's").hasSize(1);
  }

  @Test
  void aRateAllowsOneSecondsQueriesAtOnceAndSavesUpNoMore() {
    AtomicLong now = new AtomicLong(Long.MAX_VALUE - 1);
    RateLimit limit = new RateLimit(7, now::get);

    assertThat(drain(limit)).isEqualTo(7);
    now.addAndGet(500_000_000L);
    assertThat(drain(limit)).isEqualTo(3);
    now.addAndGet(60_000_000_000L);
    assertThat(drain(limit)).isEqualTo(7);
  }

  /** A field from some later release, which can make a query too large to decode on arrival. */
  private static UnknownFieldSet padding(int bytes) {
    var field = UnknownFieldSet.Field.newBuilder();
    field.addLengthDelimited(ByteString.copyFrom(new byte[bytes]));
    return UnknownFieldSet.newBuilder().addField(999, field.build()).build();
  }

  private static int drain(RateLimit limit) {
    for (int granted = 0; ; granted++) {
      try {
        limit.acquire();
      } catch (StatusRuntimeException e) {
        return granted;
      }
    }
  }

  private static Entry entry(String id, double weight, String... tags) {
    return Entry.newBuilder()
        .setTerm("term")
        .setId(id)
        .setWeight(weight)
        .addAllTags(List.of(tags))
        .build();
  }

  private static SuggestRequest.Builder query() {
    return SuggestRequest.newBuilder();
  }

  private SuggestResponse suggest(String token, SuggestRequest.Builder query) {
    return PrefixSearchServiceGrpc.newBlockingStub(as(token)).suggest(query.build());
  }

  private Channel as(String token) {
    Metadata headers = new Metadata();
    headers.put(
        Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), "Bearer " + token);
    return ClientInterceptors.intercept(
        server.channel(), MetadataUtils.newAttachHeadersInterceptor(headers));
  }
}
