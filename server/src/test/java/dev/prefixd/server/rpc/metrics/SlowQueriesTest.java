package dev.prefixd.server.rpc.metrics;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import io.grpc.Status;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;

class SlowQueriesTest {
  private static final long THRESHOLD = 5_000_000;

  private final Logger logger = (Logger) LoggerFactory.getLogger(SlowQueries.class);
  private final ListAppender<ILoggingEvent> lines = new ListAppender<>();
  private final AtomicLong now = new AtomicLong();
  private final SlowQueries slow = new SlowQueries(Duration.ofNanos(THRESHOLD), now::get);

  @BeforeEach
  void capture() {
    lines.start();
    logger.addAppender(lines);
    logger.setAdditive(false);
  }

  @AfterEach
  void release() {
    logger.detachAppender(lines);
    logger.setAdditive(true);
  }

  @Test
  void logsFromTheThresholdOnAndShortensTheText() {
    slow.queried("Suggest", "", "quick", Status.Code.OK, THRESHOLD - 1);
    slow.queried("Suggest", "", "😀".repeat(101), Status.Code.OK, THRESHOLD);

    assertThat(lines.list).hasSize(1);
    assertThat(fields(0))
        .containsEntry("index", "default")
        .containsEntry("text", "😀".repeat(100) + "...")
        .containsEntry("millis", 5L);
  }

  @Test
  void aFloodIsCountedInsteadOfLogged() {
    for (int i = 0; i < 1000; i++) {
      slow.queried("Suggest", "a", "b", Status.Code.OK, THRESHOLD);
    }
    now.addAndGet(Duration.ofSeconds(1).toNanos());
    slow.queried("Suggest", "a", "b", Status.Code.OK, THRESHOLD);

    assertThat(lines.list).hasSize(11);
    assertThat(fields(9)).doesNotContainKey("unlogged");
    assertThat(fields(10)).containsEntry("unlogged", 990L);
  }

  private Map<String, Object> fields(int line) {
    return lines.list.get(line).getKeyValuePairs().stream()
        .collect(toMap(pair -> pair.key, pair -> pair.value));
  }
}
