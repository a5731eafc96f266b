package dev.prefixd.server.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.Fuzzer;
import dev.prefixd.server.text.Folding;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Any text either parses or is refused with a position; and, once escaped, matches itself. */
public class GlobFuzzTest {
  public static void fuzzerTestOneInput(byte[] data) {
    String text = new String(data, 0, Math.min(data.length, 256), UTF_8);
    for (Folding folding : Folding.values()) {
      String key = folding.key(text);
      try {
        GlobTest.matches(Glob.parse(text, folding).matcher(), key);
      } catch (IllegalArgumentException refusal) {
        if (!String.valueOf(refusal.getMessage()).contains(" at position ")) {
          throw refusal;
        }
      }
      String escaped = text.replaceAll("[*?\\[\\\\]", "\\\\$0");
      if (!GlobTest.matches(Glob.parse(escaped, folding).matcher(), key)) {
        throw new AssertionError("does not match itself: " + escaped);
      }
    }
  }

  @Test
  void survivesFuzzing(@TempDir Path folder) throws Exception {
    Stream<String> seeds = Stream.of("a?*[b-f]\\*", "[!é-я] - [ß가]*", "[e\u0301-🍋]\u200D\\");
    Fuzzer.run(GlobFuzzTest.class, folder, 3_000, seeds.map(seed -> seed.getBytes(UTF_8)).toList());
  }
}
