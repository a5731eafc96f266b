package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.entries;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.Fixtures;
import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.TestServer.Transport;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.Status.Code;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Transport.class)
class AutocompleteStreamTest {
  private final Probe probe = new Probe();
  @AutoClose private final TestServer server;
  private final TestCall<AutocompleteRequest, AutocompleteResponse> call;
  private final long future;

  AutocompleteStreamTest(Transport transport) {
    server = probe.start(transport, ServerLimits.DEFAULT);
    Fixtures.fill(server, 10, 10_000);
    future = server.log().catalog().revision() + 1;
    call = TestCall.open(server, PrefixSearchServiceGrpc.getAutocompleteMethod());
  }

  @Test
  void answersAsSuggestDoes() {
    send(-1, "", suggest("n").setLimit(3));

    AutocompleteResponse response = call.next();

    assertThat(response.getSequence()).isEqualTo(-1);
    assertThat(response.getResult())
        .isEqualTo(server.data().suggest(suggest("n").setLimit(3).build()));
    assertThat(probe.queries).containsExactly("Autocomplete n OK", "Suggest n OK");
    assertThat(call.halfClose().rest(Code.OK)).isEmpty();
  }

  @Test
  void aBadRequestGetsAnErrorAndTheStreamLivesOn() {
    send(1, "", suggest("n").setIndex("absent"));
    send(2, "", suggest("n").setMaxEdits(3));
    send(3, "x".repeat(257), suggest("n"));
    call.send(AutocompleteRequest.newBuilder().setSequence(4).build());
    send(5, "", suggest("n"));

    assertError(call.next(), Code.NOT_FOUND, "absent");
    assertError(call.next(), Code.INVALID_ARGUMENT, "max_edits");
    assertError(call.next(), Code.INVALID_ARGUMENT, "input_id has 257 bytes");
    assertError(call.next(), Code.INVALID_ARGUMENT, "query is missing");
    assertThat(call.next().getResult().getSuggestionsCount()).isEqualTo(10);
  }

  @Test
  void onlyANewerRequestOfTheSameInputSupersedes() {
    send(1, "box", suggest("a").setMinRevision(future));
    send(2, "other", suggest("b").setMinRevision(future));
    send(3, "", suggest("c").setMinRevision(future));
    send(4, "", suggest("d").setMinRevision(future));
    send(5, "box", suggest("e").setMinRevision(future));
    call.halfClose();

    assertThat(call.next())
        .isEqualTo(AutocompleteResponse.newBuilder().setSequence(1).setSuperseded(true).build());
    assertThat(probe.queries).containsExactly("Autocomplete a ABORTED");
    server.put(entries("e"));
    assertThat(call.rest(Code.OK))
        .allMatch(response -> response.getResult().getRevision() == future)
        .extracting(AutocompleteResponse::getSequence)
        .containsExactlyInAnyOrder(2L, 3L, 4L, 5L);
  }

  @Test
  void cheapRequestsOvertakeACostlyOneAndSupersedingFreesItsPlace() {
    Runnable release = probe.occupy(CostClass.MODERATE);
    send(1, "box", suggest("n").setLimit(1000));
    send(2, "", suggest("z"));

    assertThat(call.next().getSequence()).isEqualTo(2);
    assertThat(probe.queued(CostClass.MODERATE)).isEqualTo(1);

    send(3, "box", suggest("z"));
    assertThat(call.next().getSuperseded()).isTrue();
    assertThat(call.next().getSequence()).isEqualTo(3);
    assertThat(probe.queued(CostClass.MODERATE)).isZero();
    release.run();
  }

  @Test
  void everyRequestOfARandomMixGetsExactlyOneResponse() {
    Random random = new Random(1);
    call.request(1 << 20);
    for (int i = 0; i < 2000; i++) {
      var query = suggest("z").setLimit(List.of(1, 1000, 1001).get(random.nextInt(3)));
      send(i, "box" + random.nextInt(3), query);
    }

    assertThat(call.halfClose().rest(Code.OK).stream().map(r -> r.getSequence()).sorted().toList())
        .isEqualTo(LongStream.range(0, 2000).boxed().toList());
  }

  @Test
  void aClientThatDoesNotReadIsNotRead() {
    for (int i = 0; i < 100; i++) {
      send(i, "", suggest("n"));
    }
    call.next();

    assertThat(Probe.settled(probe.received::get)).isLessThan(50);
    assertThat(call.halfClose().rest(Code.OK)).hasSize(99);
  }

  @Test
  void waitingRequestsAreBoundedAndRunOnlyWhileTheClientHasRoom() {
    call.request(1);
    int sent = AutocompleteStream.MAX_UNANSWERED + 10;
    for (int i = 0; i < sent; i++) {
      send(i, "", suggest("n").setLimit(4).setMinRevision(future));
    }
    eventually(() -> assertThat(probe.received).hasValue(AutocompleteStream.MAX_UNANSWERED));
    assertThat(Probe.settled(probe.received::get)).isEqualTo(AutocompleteStream.MAX_UNANSWERED);

    server.put(entries("a"));

    assertThat(Probe.settled(probe.queries::size)).isLessThan(sent / 2);
    assertThat(call.halfClose().rest(Code.OK)).hasSize(sent).allMatch(r -> r.hasResult());
  }

  @Test
  void cancellationStopsWhatIsWaiting() {
    call.request(1);
    send(1, "", suggest("a").setMinRevision(future));
    eventually(() -> assertThat(probe.received).hasValue(1));

    call.cancel();

    eventually(
        () -> assertThat(List.copyOf(probe.queries)).containsExactly("Autocomplete a CANCELLED"));
  }

  private void send(long sequence, String input, SuggestRequest.Builder query) {
    call.send(
        AutocompleteRequest.newBuilder()
            .setSequence(sequence)
            .setInputId(input)
            .setQuery(query)
            .build());
  }

  private static void assertError(AutocompleteResponse response, Code code, String message) {
    assertThat(response.getError().getCode()).isEqualTo(code.value());
    assertThat(response.getError().getMessage()).contains(message);
  }
}
