package dev.prefixd.server.rpc.backend;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.eventually;
import static dev.prefixd.server.rpc.Fixtures.search;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.Probe;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.wire.Checks;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status.Code;
import io.grpc.stub.ServerCalls;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Streams from a {@link StreamSender.Source}, as a service of the wiring would. */
class StreamSenderTest {
  private static final MethodDescriptor<SearchRequest, SearchResponse> METHOD =
      PrefixSearchServiceGrpc.getSearchMethod().toBuilder()
          .setFullMethodName("test.Numbers/Count")
          .build();

  private final AtomicInteger made = new AtomicInteger();
  private final AtomicInteger closes = new AtomicInteger();
  private volatile CompletableFuture<Void> disk = CompletableFuture.completedFuture(null);

  @AutoClose
  private final TestServer server =
      TestServer.inProcess(builder -> builder.service(backend -> () -> numbers(backend)));

  @Test
  void makesOnlyWhatTheClientAsksFor() {
    var call = TestCall.of(server, METHOD, search("").setLimit(100).build());
    call.next();
    call.next();

    assertThat(Probe.settled(made::get)).isEqualTo(2);
    assertThat(call.rest(Code.OK))
        .extracting(SearchResponse::getRevision)
        .isEqualTo(LongStream.rangeClosed(3, 100).boxed().toList());
    eventually(() -> assertThat(closes).hasValue(1));
  }

  @Test
  void whatTheSourceThrowsIsTheStatus() {
    disk = CompletableFuture.failedFuture(Checks.invalid("no such thing"));

    var call = TestCall.of(server, METHOD, search("").build());

    assertStatus(call.status(), Code.INVALID_ARGUMENT, "no such thing");
    eventually(() -> assertThat(closes).hasValue(1));
  }

  @Test
  void anErrorEndsTheStreamToo() {
    disk =
        new CompletableFuture<>() {
          @Override
          public Void join() {
            throw new InternalError("a mapped file cannot be read, as this test intends");
          }
        };

    var call = TestCall.of(server, METHOD, search("").build());

    assertStatus(call.status(), Code.INTERNAL, "internal error");
    eventually(() -> assertThat(closes).hasValue(1));
  }

  @Test
  void aSourceThatIsBusyWhenCancelledIsClosedOnceAfterwards() {
    disk = new CompletableFuture<>();
    var call = TestCall.of(server, METHOD, search("").setLimit(100).build()).request(100);
    eventually(() -> assertThat(made).hasValue(1));

    call.cancel();
    assertThat(Probe.settled(closes::get)).isZero();
    disk.complete(null);

    eventually(() -> assertThat(closes).hasValue(1));
    assertThat(Probe.settled(closes::get)).isEqualTo(1);
    assertThat(made).hasValue(1);
  }

  private ServerServiceDefinition numbers(Backend backend) {
    return ServerServiceDefinition.builder("test.Numbers")
        .addMethod(
            METHOD,
            ServerCalls.asyncServerStreamingCall(
                (request, responses) ->
                    backend.stream(responses, backend.blocking(), upTo(request.getLimit()))))
        .build();
  }

  private StreamSender.Source<SearchResponse> upTo(int last) {
    return new StreamSender.Source<>() {
      @Override
      public SearchResponse next() {
        int number = made.incrementAndGet();
        disk.join();
        return number > last ? null : SearchResponse.newBuilder().setRevision(number).build();
      }

      @Override
      public void close() {
        closes.incrementAndGet();
      }
    };
  }
}
