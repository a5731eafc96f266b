package dev.prefixd.server.cli.serve;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.LoggingEvent;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.slf4j.event.KeyValuePair;

class LogLayoutTest {
  private static final String AWKWARD = "ż\"\\\n\033[2J\u202e";

  private static String layOut(LogLayout.Format format, Throwable failure) {
    LoggingEvent event =
        new LoggingEvent(
            "",
            new LoggerContext().getLogger("dev.prefixd.Some"),
            Level.WARN,
            "saw {}",
            failure,
            new Object[] {"a\nb"});
    event.setInstant(Instant.EPOCH);
    event.addKeyValuePair(new KeyValuePair("text", AWKWARD));
    event.addKeyValuePair(new KeyValuePair("millis", 7L));
    return new LogLayout(format).doLayout(event);
  }

  @Test
  void textIsOneEscapedLine() {
    assertThat(layOut(LogLayout.Format.TEXT, null))
        .isEqualTo(
            "1970-01-01T00:00:00.000Z WARN Some: saw a\\nb"
                + " text=\"ż\\\"\\\\\\n\\u001b[2J\\u202e\" millis=7\n");
  }

  @Test
  void anExceptionCannotStartALineOfItsOwn() {
    String text = layOut(LogLayout.Format.TEXT, new IllegalStateException(AWKWARD));

    assertThat(text).contains("IllegalStateException").doesNotContain("\033");
    assertThat(text.lines().skip(1)).isNotEmpty().allMatch(line -> line.startsWith("    "));
  }

  @Test
  void jsonIsOneLineThatKeepsTheText() {
    String line = layOut(LogLayout.Format.JSON, new IllegalStateException("boom"));

    assertThat(line).hasLineCount(1).doesNotContain("\033", "\u202e");
    JsonObject event = JsonParser.parseString(line).getAsJsonObject();
    assertThat(event.keySet())
        .containsExactly("time", "level", "logger", "message", "text", "millis", "exception");
    assertThat(event.get("message").getAsString()).isEqualTo("saw a\nb");
    assertThat(event.get("text").getAsString()).isEqualTo(AWKWARD);
    assertThat(event.getAsJsonPrimitive("millis").isNumber()).isTrue();
  }
}
