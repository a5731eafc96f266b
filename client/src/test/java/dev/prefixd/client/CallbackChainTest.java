package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.v1.CountResponse;
import io.grpc.Context;
import io.grpc.stub.StreamObserver;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Calls that are each started by the answer to the one before. */
class CallbackChainTest {
  private static final Context.Key<String> TRACE = Context.key("trace");

  /** gRPC complains of a context that has a thousand ancestors. */
  private static final int CALLS = 600;

  @RegisterExtension final FakeNode node = new FakeNode();

  private final List<String> traces = new ArrayList<>();

  @Test
  @Timeout(60)
  void keepTheFirstCallersValuesAndDoNotPileUpContexts() throws InterruptedException {
    BlockingQueue<StreamObserver<CountResponse>> unanswered = new LinkedBlockingQueue<>();
    node.onCount = (request, out) -> unanswered.add(out);
    Index index = node.own(node.builder().callbackExecutor(Runnable::run)).index("words");
    List<String> complaints = new CopyOnWriteArrayList<>();
    Logger log = Logger.getLogger(Context.class.getName());
    log.setFilter(entry -> !complaints.add(entry.getMessage()));
    Semaphore started = new Semaphore(0);
    try {
      Context.ROOT.withValue(TRACE, "first").run(() -> countAgain(index, started));
      for (int i = 0; i < CALLS; i++) {
        // Not before the callback is attached, so that it runs within the call.
        started.acquire();
        StreamObserver<CountResponse> out = unanswered.take();
        out.onNext(CountResponse.getDefaultInstance());
        out.onCompleted();
      }
      started.acquire();
    } finally {
      log.setFilter(null);
    }

    assertThat(complaints).isEmpty();
    assertThat(traces).hasSize(CALLS + 1).containsOnly("first");
  }

  private void countAgain(Index index, Semaphore started) {
    traces.add(TRACE.get());
    var unused = index.countAsync("a").thenRun(() -> countAgain(index, started));
    started.release();
  }
}
