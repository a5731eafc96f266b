package dev.prefixd.server.rpc.access;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status.Code;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexAccessTest {
  private static final ServerInterceptor ONLY_MINE =
      new ServerInterceptor() {
        @Override
        public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
          Context limited =
              new IndexAccess("me", "mine"::equals, List.of(), false, () -> {})
                  .addTo(Context.current());
          return Contexts.interceptCall(limited, call, headers, next);
        }
      };

  @AutoClose private final TestServer server = TestServer.netty(b -> b.intercept(ONLY_MINE));

  @BeforeEach
  void createMine() {
    server.indexes().createIndex(CreateIndexRequest.newBuilder().setName("mine").build());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "default", "absent"})
  void everyCallRefusesAnotherIndexWhetherItExistsOrNot(String index) {
    assertThat(AnyCall.requestsFor(index))
        .allSatisfy(
            request ->
                assertStatus(
                    AnyCall.start(server, request).status(),
                    Code.PERMISSION_DENIED,
                    "may not use"));
  }

  @Test
  void aLoadWithoutMessagesIsRefusedTheDefaultIndex() {
    var load = TestCall.open(server, PrefixSearchServiceGrpc.getLoadMethod());

    assertStatus(load.halfClose().status(), Code.PERMISSION_DENIED, "default");
  }

  @Test
  void autocompleteChecksEachMessage() {
    var call = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());
    var request = AutocompleteRequest.newBuilder();

    assertThat(call.send(request.setQuery(suggest("")).build()).next().getError().getCode())
        .isEqualTo(Code.PERMISSION_DENIED.value());
    assertThat(call.send(request.setQuery(suggest("").setIndex("mine")).build()).next().hasResult())
        .isTrue();
  }

  @Test
  void aRequestIdOfOneIndexMeansNothingInAnother() {
    try (TestServer shared = TestServer.inProcess(builder -> {})) {
      shared.indexes().createIndex(CreateIndexRequest.newBuilder().setName("mine").build());
      var click = IncrementRequest.newBuilder().setTerm("a").setRequestId("1");
      var theirs = shared.data().increment(click.setDelta(5).build());

      var mine = shared.data().increment(click.clone().setIndex("mine").setDelta(1).build());

      assertThat(mine.getEntry().getWeight()).isEqualTo(1);
      assertThat(shared.data().increment(click.setIndex("default").build())).isEqualTo(theirs);
    }
  }

  @Test
  void theListHoldsOnlyWhatTheCallerMayUse() {
    assertThat(
            server.indexes().listIndexes(ListIndexesRequest.getDefaultInstance()).getIndexesList())
        .extracting(IndexInfo::getName)
        .containsExactly("mine");
  }
}
