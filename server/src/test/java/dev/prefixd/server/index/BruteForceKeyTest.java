package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.Span;
import dev.prefixd.server.text.AwkwardText;
import dev.prefixd.server.text.WordText;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Compares the two ways to split a text directly, where a difference is easiest to read. */
class BruteForceKeyTest {
  private static final int[] RULES = "aAsSäÅø1٤²½ '&+#-.®™トヽーปา图ة🍋".codePoints().toArray();

  @Test
  void theEngineSplitsATextAsTheModelDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      int[] chosen = random.ints(7, 0, RULES.length).map(at -> RULES[at]).toArray();
      String text = i % 2 == 0 ? AwkwardText.next(random, 8) : new String(chosen, 0, chosen.length);
      WordText engine = new WordText(text);
      BruteForceKey model = new BruteForceKey(text);

      assertThat(engine.key()).as(text).isEqualTo(String.join(" ", model.words()));
      assertThat(WordText.endsWord(text)).as(text).isEqualTo(BruteForceKey.endsInSpace(text));
      assertThat(IntStream.range(0, model.length()).filter(at -> differ(engine, model, at)))
          .as("the positions that differ in '%s'", text)
          .isEmpty();
    }
  }

  private static boolean differ(WordText engine, BruteForceKey model, int at) {
    return engine.startsPart(at) != model.startsPart(at)
        || engine.secondLetterAt(at) != model.secondLetterAt(at)
        || !new Span(engine.sourceStart(at), engine.sourceEnd(at + 1))
            .equals(model.source(at, at + 1));
  }
}
