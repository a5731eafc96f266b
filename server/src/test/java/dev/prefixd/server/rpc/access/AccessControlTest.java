package dev.prefixd.server.rpc.access;

import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.UNAUTHENTICATED;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.MetadataUtils;
import io.grpc.stub.ServerCalls;
import io.grpc.testing.TestMethodDescriptors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class AccessControlTest {
  private static final String ADMIN = "admin-0123456789abcdef";
  private static final String SHOP = "shop-0123456789abcdef";
  private static final MethodDescriptor<Void, Void> UNLISTED = TestMethodDescriptors.voidMethod();

  private Path file;
  private Renewable<AccessTokens> tokens;
  private TestServer server;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    file = Files.writeString(folder.resolve("tokens"), ADMIN + " admin\n" + SHOP + " write shop");
    tokens = new Renewable<>(List.of(file), texts -> AccessTokens.parse(file, texts.get(0)));
    server =
        TestServer.netty(
            options ->
                options
                    .limits(ServerLimits.DEFAULT.with(ServerLimits.Limit.LOADS, 1))
                    .intercept(new AccessControl(tokens))
                    .service(backend -> AccessControlTest::unlistedService));
    IndexServiceGrpc.newBlockingStub(as(ADMIN))
        .createIndex(CreateIndexRequest.newBuilder().setName("shop").build());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void aMethodWithoutARuleIsDeniedEvenToAnAdminOrWithoutTokens() {
    try (TestServer open =
        TestServer.inProcess(
            options ->
                options
                    .intercept(AccessControl.withoutTokens())
                    .service(backend -> AccessControlTest::unlistedService))) {
      for (Channel channel : List.of(as(ADMIN), open.channel())) {
        assertRefused(
            PERMISSION_DENIED,
            () -> ClientCalls.blockingUnaryCall(channel, UNLISTED, CallOptions.DEFAULT, null));
      }
    }
  }

  @Test
  void theSchemeIgnoresCaseAndIsRequired() {
    assertThat(count(withHeader("bearer  " + ADMIN), "")).isZero();
    for (String header : List.of(ADMIN, "Basic " + ADMIN, "Bearer", "Bearer " + ADMIN + "0")) {
      assertRefused(UNAUTHENTICATED, () -> count(withHeader(header), ""));
    }
  }

  @Test
  void aLimitedTokenSeesOnlyItsIndexesAndLearnsNothingOfOthers() {
    assertThat(
            IndexServiceGrpc.newBlockingStub(as(SHOP))
                .listIndexes(ListIndexesRequest.getDefaultInstance())
                .getIndexesList())
        .map(IndexInfo::getName)
        .containsExactly("shop");
    assertThat(count(as(SHOP), "shop")).isZero();
    for (String other : List.of("", "default", "absent")) {
      assertRefused(PERMISSION_DENIED, () -> count(as(SHOP), other));
    }
  }

  @Test
  void everyQueryOfAStreamIsCheckedAndTheStreamLivesOn() throws Exception {
    var stream = PrefixSearchServiceGrpc.newBlockingV2Stub(as(SHOP)).autocomplete();

    for (String index : List.of("shop", "", "shop", "absent", "shop")) {
      stream.write(query(index));
      assertThat(stream.read().getError().getCode())
          .isEqualTo(index.equals("shop") ? 0 : PERMISSION_DENIED.value());
    }
  }

  @Test
  void aLoadCannotTurnToAnotherIndex() throws Exception {
    var load = PrefixSearchServiceGrpc.newBlockingV2Stub(as(SHOP)).load();
    load.write(entries("shop"));
    load.write(entries("default"));
    load.halfClose();

    assertThatExceptionOfType(StatusException.class).isThrownBy(load::read);
    assertThat(count(as(ADMIN), "default")).isZero();
    assertThat(count(as(ADMIN), "shop")).isZero();
  }

  @Test
  void removingATokenEndsItsStreamsAndNoOthers() throws Exception {
    var removed = PrefixSearchServiceGrpc.newBlockingV2Stub(as(SHOP)).autocomplete();
    var kept = PrefixSearchServiceGrpc.newBlockingV2Stub(as(ADMIN)).autocomplete();
    for (var stream : List.of(removed, kept)) {
      stream.write(query("shop"));
      assertThat(stream.read().hasResult()).isTrue();
    }

    rewriteTokens(ADMIN + " admin");

    kept.write(query("shop"));
    assertThat(kept.read().hasResult()).isTrue();
    removed.write(query("shop"));
    assertThatExceptionOfType(StatusException.class)
        .isThrownBy(removed::read)
        .withMessageContaining("removed or changed");
    assertRefused(UNAUTHENTICATED, () -> count(as(SHOP), "shop"));
  }

  @Test
  void aLoadWhoseTokenIsDemotedCommitsNothingAndFreesItsPlace() throws Exception {
    Channel shop = as(SHOP);
    var load = PrefixSearchServiceGrpc.newBlockingV2Stub(shop).load();
    load.write(entries("shop"));
    // One connection keeps its order, so once this is answered the Load has been admitted.
    assertThat(count(shop, "shop")).isZero();

    rewriteTokens(ADMIN + " admin\n" + SHOP + " read shop");
    load.halfClose();

    assertThatExceptionOfType(StatusException.class)
        .isThrownBy(load::read)
        .withMessageContaining("removed or changed");
    await()
        .atMost(60, SECONDS)
        .ignoreException(StatusException.class)
        .until(
            () -> {
              var next = PrefixSearchServiceGrpc.newBlockingV2Stub(as(ADMIN)).load();
              next.write(entries("default"));
              next.halfClose();
              return next.read().getLoaded() == 1;
            });
    assertThat(count(shop, "shop")).isZero();
  }

  private void rewriteTokens(String text) throws IOException {
    Files.writeString(file, text);
    tokens.poll();
    tokens.poll();
  }

  private Channel as(String token) {
    return withHeader("Bearer " + token);
  }

  private Channel withHeader(String authorization) {
    Metadata headers = new Metadata();
    headers.put(Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER), authorization);
    return ClientInterceptors.intercept(
        server.channel(), MetadataUtils.newAttachHeadersInterceptor(headers));
  }

  private static long count(Channel channel, String index) {
    return PrefixSearchServiceGrpc.newBlockingStub(channel)
        .count(CountRequest.newBuilder().setIndex(index).build())
        .getCount();
  }

  private static AutocompleteRequest query(String index) {
    return AutocompleteRequest.newBuilder()
        .setQuery(SuggestRequest.newBuilder().setIndex(index))
        .build();
  }

  private static LoadRequest entries(String index) {
    return LoadRequest.newBuilder()
        .setIndex(index)
        .addEntries(Entry.newBuilder().setTerm("tea"))
        .build();
  }

  private static ServerServiceDefinition unlistedService() {
    return ServerServiceDefinition.builder(UNLISTED.getServiceName())
        .addMethod(
            UNLISTED,
            ServerCalls.asyncUnaryCall(
                (request, answer) -> answer.onError(Status.DATA_LOSS.asException())))
        .build();
  }

  private static void assertRefused(Status.Code code, Runnable call) {
    assertThatExceptionOfType(StatusRuntimeException.class)
        .isThrownBy(call::run)
        .withMessageStartingWith(code.name())
        .withMessageNotContaining("0123456789");
  }
}
