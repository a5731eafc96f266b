package dev.prefixd.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.Status;
import io.grpc.Status.Code;
import io.grpc.StatusRuntimeException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Messages and assertions that the tests of the services share. */
public final class Fixtures {
  /** Long enough for a heavily loaded machine; nothing that works waits for it. */
  public static final Duration PATIENCE = Duration.ofSeconds(60);

  private Fixtures() {}

  public static Entry entry(String term, double weight) {
    return Entry.newBuilder().setTerm(term).setWeight(weight).build();
  }

  public static Entry[] entries(String... terms) {
    return Arrays.stream(terms).map(term -> entry(term, 0)).toArray(Entry[]::new);
  }

  public static List<String> terms(List<Entry> entries) {
    return entries.stream().map(Entry::getTerm).toList();
  }

  public static List<String> terms(SuggestResponse response) {
    return response.getSuggestionsList().stream().map(found -> found.getEntry().getTerm()).toList();
  }

  public static SuggestRequest.Builder suggest(String prefix) {
    return SuggestRequest.newBuilder().setPrefix(prefix);
  }

  public static SearchRequest.Builder search(String prefix) {
    return SearchRequest.newBuilder().setPrefix(prefix);
  }

  /** Sorts as its number does. */
  public static String numbered(int number) {
    return "n" + Integer.toString(1_000_000 + number).substring(1);
  }

  /** Makes the default index hold exactly this many numbered terms, packed. */
  public static void fill(TestServer server, int count, int payloadBytes) {
    ByteString payload = ByteString.copyFrom(new byte[payloadBytes]);
    try (ChangeLog.Loader loader = server.log().load("default", true)) {
      loader.add(
          IntStream.range(0, count)
              .mapToObj(
                  i ->
                      new dev.prefixd.server.model.Entry(
                          numbered(i), "", i, payload, List.of(), List.of()))
              .toList());
      loader.commit();
    }
  }

  public static long count(TestServer server) {
    return server.data().count(CountRequest.getDefaultInstance()).getCount();
  }

  public static void assertFails(ThrowingCallable call, Code code, String message) {
    StatusRuntimeException failure = catchThrowableOfType(StatusRuntimeException.class, call);
    assertThat(failure).as("a failure with %s", code).isNotNull();
    assertStatus(failure.getStatus(), code, message);
  }

  public static void assertStatus(Status status, Code code, String message) {
    assertThat(status.getCode()).as("the code of %s", status).isEqualTo(code);
    assertThat(String.valueOf(status.getDescription())).contains(message);
  }

  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(PATIENCE)
        .untilAsserted(assertion);
  }
}
