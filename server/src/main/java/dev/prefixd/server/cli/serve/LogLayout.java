package dev.prefixd.server.cli.serve;

import static java.util.Objects.requireNonNullElse;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.LayoutBase;
import dev.prefixd.server.cli.shell.Escapes;
import dev.prefixd.server.cli.shell.Json;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.slf4j.event.KeyValuePair;

/**
 * Writes a log event as text or JSON. Any part of an event may quote a user, so all of it is
 * escaped here: no text can start a line of its own or steer a terminal.
 */
final class LogLayout extends LayoutBase<ILoggingEvent> {
  enum Format {
    TEXT,
    JSON
  }

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  private final Format format;

  LogLayout(Format format) {
    this.format = format;
  }

  @Override
  public String doLayout(ILoggingEvent event) {
    return (format == Format.JSON ? json(event) : text(event)) + "\n";
  }

  private static String json(ILoggingEvent event) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("time", TIME.format(event.getInstant()));
    fields.put("level", event.getLevel());
    fields.put("logger", event.getLoggerName());
    fields.put("message", event.getFormattedMessage());
    pairs(event).forEach(pair -> fields.putIfAbsent(pair.key, pair.value));
    if (event.getThrowableProxy() != null) {
      fields.put("exception", ThrowableProxyUtil.asString(event.getThrowableProxy()));
    }
    return Escapes.forTerminal(Json.of(fields));
  }

  private static String text(ILoggingEvent event) {
    String logger = event.getLoggerName();
    StringBuilder line =
        new StringBuilder(TIME.format(event.getInstant()))
            .append(' ')
            .append(event.getLevel())
            .append(' ')
            .append(logger.substring(logger.lastIndexOf('.') + 1))
            .append(": ")
            .append(event.getFormattedMessage());
    for (KeyValuePair pair : pairs(event)) {
      line.append(' ')
          .append(pair.key)
          .append('=')
          .append(pair.value instanceof String value ? quote(value) : pair.value);
    }
    StringBuilder escaped = new StringBuilder(Escapes.forTerminal(line.toString()));
    if (event.getThrowableProxy() != null) {
      ThrowableProxyUtil.asString(event.getThrowableProxy())
          .lines()
          .forEach(
              frame ->
                  escaped.append("\n    ").append(Escapes.forTerminal(frame.replace("\t", "  "))));
    }
    return escaped.toString();
  }

  private static String quote(String value) {
    return '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
  }

  private static List<KeyValuePair> pairs(ILoggingEvent event) {
    return requireNonNullElse(event.getKeyValuePairs(), List.of());
  }
}
