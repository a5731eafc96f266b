package dev.prefixd.server.index.segment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.Test;

class SideTaskTest {
  private final List<Runnable> queued = new ArrayList<>();
  private final List<String> events = new ArrayList<>();

  @Test
  void theOwnerDoesAJobThatTheHelperHasNotBegun() throws IOException {
    try (SideTask task = new SideTask(helpedBy(queued::add), steps -> events.add("ran"))) {
      task.finish();
      assertThat(events).containsExactly("ran");
    }
    queued.forEach(Runnable::run);

    assertThat(events).containsExactly("ran");
  }

  @Test
  void aClosedJobNeverBegins() {
    new SideTask(helpedBy(queued::add), steps -> events.add("ran")).close();
    queued.forEach(Runnable::run);

    assertThat(events).isEmpty();
  }

  @Test
  void closingStopsARunningJobAndWaitsForIt() throws InterruptedException {
    CountDownLatch begun = new CountDownLatch(1);
    SideTask.Job endless =
        steps -> {
          begun.countDown();
          try {
            while (true) {
              steps.spend(1);
            }
          } finally {
            events.add("stopped");
          }
        };
    SideTask task = new SideTask(helpedBy(job -> new Thread(job).start()), endless);
    begun.await();
    task.close();

    assertThat(events).containsExactly("stopped");
  }

  private static Workspace helpedBy(Executor helper) {
    return new Workspace(new HeapBlobStore(), 1 << 16, new StepCounter(StopCheck.NONE), helper);
  }
}
