package dev.prefixd.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.server.PrefixServer;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.context.Scope;
import io.opentelemetry.instrumentation.grpc.v1_6.GrpcTelemetry;
import io.opentelemetry.sdk.testing.junit5.OpenTelemetryExtension;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The set-up of tracing that docs/reference/java-client.md shows. */
class TracingTest {
  @RegisterExtension static final OpenTelemetryExtension TRACES = OpenTelemetryExtension.create();

  @Test
  void eachCallIsASpanUnderThatOfItsOwnRequest() throws IOException {
    OpenTelemetry openTelemetry = TRACES.getOpenTelemetry();
    try (PrefixServer server = PrefixServer.start();
        PrefixClient client =
            PrefixClient.builder(server.address())
                .interceptors(GrpcTelemetry.create(openTelemetry).createClientInterceptor())
                .timeout(Duration.ofMinutes(1))
                .build()) {
      Index index = client.defaultIndex();
      List<CompletableFuture<?>> calls = new ArrayList<>();
      List<String> expected = new ArrayList<>();

      for (int i = 0; i < 20; i++) {
        Span request = openTelemetry.getTracer("shop").spanBuilder("request").startSpan();
        try (Scope unused = request.makeCurrent()) {
          calls.add(index.suggestAsync("p"));
          calls.add(index.incrementAsync("Paris", 1));
          // A page is gathered on other threads.
          calls.add(index.pageAsync(SearchQuery.prefix("p").withLimit(5)));
        }
        for (String method : List.of("Suggest", "Increment", "Search")) {
          expected.add(
              request.getSpanContext().getSpanId() + " prefixd.v1.PrefixSearchService/" + method);
        }
      }
      calls.forEach(CompletableFuture::join);

      // A read that is slow to be answered is asked again, which is one more span.
      await()
          .untilAsserted(
              () ->
                  assertThat(TRACES.getSpans())
                      .filteredOn(
                          span ->
                              span.getKind() == SpanKind.CLIENT
                                  && span.getName().contains("PrefixSearchService"))
                      .map(span -> span.getParentSpanId() + " " + span.getName())
                      .hasSameElementsAs(expected));
    }
  }
}
