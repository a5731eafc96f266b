package dev.prefixd.server.store;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** Keeps the store's latest warnings for a test to read, and out of the build's output. */
public final class StoreLog extends AppenderBase<ILoggingEvent>
    implements BeforeEachCallback, AfterEachCallback {
  private static final int KEPT = 100;

  private final Logger logger = (Logger) LoggerFactory.getLogger(StoreLog.class.getPackageName());
  private final Deque<ILoggingEvent> events = new ArrayDeque<>();

  @Override
  public void beforeEach(ExtensionContext test) {
    start();
    logger.setLevel(Level.WARN);
    logger.setAdditive(false);
    logger.addAppender(this);
  }

  @Override
  public void afterEach(ExtensionContext test) {
    logger.detachAppender(this);
    logger.setAdditive(true);
    logger.setLevel(null);
  }

  @Override
  protected void append(ILoggingEvent event) {
    if (events.size() == KEPT) {
      events.removeFirst();
    }
    events.add(event);
  }

  public synchronized List<String> warnings() {
    return events.stream().map(ILoggingEvent::getFormattedMessage).toList();
  }
}
