package dev.prefixd.server.index.words;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.trie.StreamSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostingsTest {
  @ParameterizedTest
  @CsvSource({"1,1", "1,1000000", "64,64", "65,4096", "500,600", "3000,2000000000"})
  void aUnionOfStoredListsSkipsAsASortedSetDoes(int size, int bound) throws IOException {
    Random random = new Random(size);
    for (int lists = 1; lists < 6; lists++) {
      TreeSet<Integer> model = new TreeSet<>();
      List<Postings> stored = new ArrayList<>();
      for (int i = 0; i < lists; i++) {
        int[] numbers = random.ints(0, bound).distinct().limit(size).sorted().toArray();
        Arrays.stream(numbers).forEach(model::add);
        stored.add(store(numbers, bound));
      }
      Postings union = Union.of(stored);
      model.add(Postings.END);
      for (long target = 0; target < bound + 2L; ) {
        int found = union.advance((int) target);
        assertThat(found).isEqualTo(model.ceiling((int) target));
        target = found + 1L + (random.nextInt(9) == 0 ? random.nextInt(1 + bound / 8) : 0);
      }
    }
  }

  @Test
  void deletionsLeaveEarlierVersionsAsTheyWere() {
    Deletions few = Deletions.NONE.with(List.of(0, 63, 64, 20_000));
    Deletions many =
        few.with(IntStream.range(1, 9000).filter(n -> n != 63 && n != 64).boxed().toList());

    assertThat(List.of(few.nextLive(0), few.nextLive(63), few.nextLive(20_000)))
        .containsExactly(1, 65, 20_001);
    assertThat(List.of(many.nextLive(0), many.count())).containsExactly(9000, 9001);
    assertThat(Deletions.NONE.nextLive(63)).isEqualTo(63);
  }

  /** Set bits follow the list, as other data would. */
  private static Postings store(int[] numbers, int bound) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamSink out = new StreamSink(bytes);
    PackedPostings.write(numbers, bound, out);
    assertThat(out.position()).isEqualTo(PackedPostings.bytes(numbers.length, bound));
    out.writeFixed(-1, Long.BYTES);
    out.flush();
    ByteBuffer in = ByteBuffer.wrap(bytes.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    return new PackedPostings(in, 0, numbers.length, bound);
  }
}
