package dev.prefixd.server.index.segment;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.trie.StreamSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PostingsTest {
  private final Batch batch = new Batch();

  @ParameterizedTest
  @CsvSource({
    "1,1",
    "1,1000000",
    "64,64",
    "65,4096",
    "500,600",
    "3000,96000",
    "3000,96001",
    "3000,2000000000"
  })
  void aUnionOfStoredListsAnswersAsASortedSetDoes(int size, int bound) throws IOException {
    Random random = new Random(size);
    for (int round = 0; round < 20; round++) {
      TreeSet<Integer> model = new TreeSet<>();
      List<Postings> stored = new ArrayList<>();
      for (int i = 0; i <= round % 4; i++) {
        // Later lists are shorter, and every other round leaves the end of the range empty.
        int length = Math.max(1, size >> (2 * i));
        int range = Math.max(length, bound >> (round / 4 % 2));
        int[] numbers = random.ints(0, range).distinct().limit(length).sorted().toArray();
        Arrays.stream(numbers).forEach(model::add);
        stored.add(store(numbers, bound));
      }
      Postings union = Union.of(stored);
      for (long target = 0; target < bound; ) {
        int from = (int) target;
        int to = (int) Math.min(bound, target + 1 + random.nextInt(1 + bound / 40));
        target =
            switch (random.nextInt(3)) {
              case 0 -> checkAdvance(union, model, from) + 1L;
              case 1 -> checkTake(union, model, from, to);
              default -> checkFind(union, model, from, to, random);
            };
        target += random.nextInt(9) == 0 ? random.nextInt(1 + bound / 3) : 0;
      }
      assertThat(union.advance(bound)).isEqualTo(Postings.END);
    }
  }

  private static int checkAdvance(Postings list, NavigableSet<Integer> model, int target) {
    int found = list.advance(target);
    assertThat(found).isEqualTo(Objects.requireNonNullElse(model.ceiling(target), Postings.END));
    return found;
  }

  private static int checkTake(Postings list, NavigableSet<Integer> model, int from, int to) {
    int[] numbers = new int[20];
    checkAdvance(list, model, from);
    int count = list.take(numbers, 2, to);
    assertThat(Arrays.stream(numbers, 2, count).boxed())
        .containsExactlyElementsOf(model.subSet(from, to).stream().limit(18).toList());
    int next = count == 2 ? from : numbers[count - 1] + 1;
    assertThat(list.advance(0)).isEqualTo(checkAdvance(list, model, next));
    return next;
  }

  private int checkFind(
      Postings list, NavigableSet<Integer> model, int from, int to, Random random) {
    int[] numbers =
        IntStream.concat(
                model.subSet(from, to).stream().limit(32).mapToInt(n -> n),
                random.ints(32, from, to))
            .distinct()
            .sorted()
            .toArray();
    // A list skips to a few numbers, and reads its way to many.
    long asked = random.longs(1 + random.nextInt(5)).reduce(-1, (one, other) -> one & other);
    asked = asked >>> (Long.SIZE - numbers.length) | 1L << random.nextInt(numbers.length);
    long held = 0;
    batch.clear();
    for (int i = 0; i < numbers.length; i++) {
      batch.add(numbers[i]);
      held |= model.contains(numbers[i]) ? 1L << i : 0;
    }
    assertThat(list.find(batch, asked)).isEqualTo(held & asked);
    return to;
  }

  @Test
  void exclusionsLeaveEarlierVersionsAsTheyWere() {
    int size = 30_000;
    Exclusions few = Exclusions.NONE.flip(IntStream.of(0, 63, 64, 20_000), size);
    Exclusions many = few.flip(IntStream.range(1, 17_000).filter(n -> n != 63 && n != 64), size);
    Exclusions fewer = many.flip(IntStream.of(5, 20_000), size);

    assertThat(IntStream.of(0, 63, 20_000).map(few::nextIncluded)).containsExactly(1, 65, 20_001);
    assertThat(List.of(many.nextIncluded(0), many.count())).containsExactly(17_000, 17_001);
    assertThat(many.excludes(5)).isTrue();
    assertThat(IntStream.of(0, 6, 20_000).map(fewer::nextIncluded))
        .containsExactly(5, 17_000, 20_000);
    assertThat(fewer.count()).isEqualTo(16_999);
    assertThat(Exclusions.NONE.nextIncluded(63)).isEqualTo(63);
  }

  /** Set bits follow the list, as other data would. */
  private static Postings store(int[] numbers, int bound) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    StreamSink out = new StreamSink(bytes);
    StoredPostings.write(numbers, bound, out);
    assertThat(out.position()).isEqualTo(StoredPostings.bytes(numbers.length, bound));
    out.writeFixed(-1, Long.BYTES);
    out.flush();
    ByteBuffer in = ByteBuffer.wrap(bytes.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    return StoredPostings.open(in, 0, numbers.length, bound);
  }
}
