package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestIdsTest {
  @Test
  void idsAreDistinctAndEachMillisecondHasADrawOfItsOwn() {
    RequestIds ids = new RequestIds();
    // The clock also goes back.
    List<UUID> made = IntStream.range(0, 3000).mapToObj(i -> ids.nextAt(i / 1000 % 2)).toList();

    assertThat(made).doesNotHaveDuplicates();
    assertThat(made.stream().map(UUID::getMostSignificantBits).distinct()).hasSize(3);
  }
}
