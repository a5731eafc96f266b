package dev.prefixd.bench.quality;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.bench.quality.Typist.Way;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class TypistTest {
  private static final String NAME = "St. Jérôme-du Lake";

  private final Typist typist = new Typist(Map.of("lake", List.of("laek")));

  @Test
  void eachWayChangesWhatItSays() {
    assertThat(typist.type(NAME, Way.AS_WRITTEN)).contains(NAME);
    assertThat(typist.type(NAME, Way.NO_PUNCTUATION)).contains("st jerome du lake");
    assertThat(typist.type(NAME, Way.SWAPPED).orElseThrow())
        .isIn("jérôme-du st. lake", "st. lake jérôme-du");
    assertThat(typist.type(NAME, Way.SKIPPED)).contains("st. lake");
    assertThat(typist.type(NAME, Way.CUT)).contains("st. jérô lake");
    assertThat(typist.type(NAME, Way.JOINED).orElseThrow())
        .isIn("st.jérôme-du lake", "st. jérôme-dulake");
    assertThat(typist.type(NAME, Way.MISSPELLED)).contains("st. jérôme-du laek");
    assertThat(typist.type(NAME, Way.TYPO).orElseThrow())
        .matches("st\\. jérôme-du [a-z]{3,5}")
        .doesNotEndWith(" lake");
  }

  @Test
  void aWayThatWouldChangeNothingIsNotTried() {
    for (Way way : List.of(Way.NO_PUNCTUATION, Way.CUT, Way.TYPO, Way.MISSPELLED)) {
      assertThat(typist.type("Bay of Fog", way)).as(way.label).isEmpty();
    }
  }

  @Test
  void keystrokesCountUntilTheNameIsShown() {
    Function<String, List<String>> search =
        typed -> List.of("a", typed.length() == 2 ? "name" : "b");
    assertThat(new Attempt("name", "nam").keystrokes(search)).isEqualTo(2);
    assertThat(new Attempt("name", "nam").isFound(search)).isFalse();
    assertThat(new Attempt("other", "othe").keystrokes(search)).isEqualTo(4);
  }
}
