package dev.prefixd.bench.corpus;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class EditDistanceTest {
  @Test
  void itCountsTheEditsToTheNearestPrefix() {
    EditDistance distance = new EditDistance("cart", 2);
    assertThat(
            Stream.of("cartoon", "dart", "cat", "chart", "crate", "ca", "cow", "")
                .map(distance::toPrefixOf))
        .containsExactly(0, 1, 1, 1, 1, 2, 3, 3);
  }
}
