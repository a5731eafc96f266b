package dev.prefixd.server.rpc.transport;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PutRequest;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import java.io.InputStream;
import java.util.Collections;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RequestDecodingTest {
  private static final MethodDescriptor.Marshaller<ByteString> RAW =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(ByteString bytes) {
          return bytes.newInput();
        }

        @Override
        public ByteString parse(InputStream stream) {
          throw new AssertionError("only requests are raw");
        }
      };

  /** A field that says it has five bytes, and has one. */
  private static final ByteString CUT_SHORT = ByteString.fromHex("0a0561");

  @AutoClose private final TestServer server = TestServer.netty(builder -> {});

  @Test
  void invalidUtf8IsNamedByItsPath() {
    PutRequest request =
        PutRequest.newBuilder()
            .addEntries(entry("good", 1))
            .addEntries(entry("bad", 1).toBuilder().addTags("a").addTags("~"))
            .build();

    var call = open(PrefixSearchServiceGrpc.getPutMethod()).send(spoil(request)).halfClose();

    assertStatus(call.status(), Code.INVALID_ARGUMENT, "entries[1].tags[1] is not valid UTF-8");
    assertThat(Fixtures.count(server)).isZero();
  }

  @Test
  void everyMethodRefusesBytesThatAreNoMessage() {
    assertThat(AnyCall.methods())
        .allSatisfy(
            method ->
                assertStatus(
                    open(method).send(CUT_SHORT).halfClose().status(),
                    Code.INVALID_ARGUMENT,
                    "not a well-formed prefixd.v1." + method.getBareMethodName() + "Request"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 20_000})
  void aLoadWithAnUndecodableMessageCommitsNothing(int moreEntries) {
    var bad = LoadRequest.newBuilder().addEntries(entry("~", 0));
    bad.addAllEntries(Collections.nCopies(moreEntries, entry("filler", 0)));
    var call =
        open(PrefixSearchServiceGrpc.getLoadMethod())
            .send(LoadRequest.newBuilder().addEntries(entry("good", 1)).build().toByteString())
            .send(spoil(bad.build()))
            .halfClose();

    assertStatus(call.status(), Code.INVALID_ARGUMENT, "entries[0].term is not valid UTF-8");
    server.server().close();
    assertThat(server.log().catalog().revision()).isZero();
  }

  @Test
  void autocompleteOutlivesInvalidUtf8() {
    var request = AutocompleteRequest.newBuilder();
    var call = open(PrefixSearchServiceGrpc.getAutocompleteMethod());

    AutocompleteResponse bad =
        call.send(spoil(request.setSequence(7).setQuery(suggest("~")).build())).next();
    AutocompleteResponse good =
        call.send(request.setSequence(8).setQuery(suggest("a")).build().toByteString()).next();

    assertThat(bad.getSequence()).isEqualTo(7);
    assertThat(bad.getError().getCode()).isEqualTo(Code.INVALID_ARGUMENT.value());
    assertThat(bad.getError().getMessage()).isEqualTo("query.prefix is not valid UTF-8");
    assertThat(good.hasResult()).isTrue();
  }

  @Test
  void fieldsFromANewerClientAreIgnored() {
    var call = open(PrefixSearchServiceGrpc.getCountMethod()).send(ByteString.fromHex("7801"));

    assertThat(call.halfClose().rest(Code.OK)).hasSize(1);
  }

  @Test
  void aCompressedRequestIsHeldToTheSameLimit() {
    var compressed = server.data().withCompression("gzip");

    assertThat(compressed.suggest(suggest("a").build()).getSuggestionsList()).isEmpty();
    assertFails(
        () -> compressed.suggest(suggest("a".repeat(5 << 20)).build()),
        Code.RESOURCE_EXHAUSTED,
        "4194304");
  }

  private <R> TestCall<ByteString, R> open(MethodDescriptor<?, R> method) {
    return TestCall.open(server, method.toBuilder(RAW, method.getResponseMarshaller()).build());
  }

  /** Turns each tilde into a byte that UTF-8 never has. */
  private static ByteString spoil(Message request) {
    byte[] bytes = request.toByteArray();
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = bytes[i] == '~' ? (byte) 0xff : bytes[i];
    }
    return ByteString.copyFrom(bytes);
  }
}
