package dev.prefixd.server.trie.rank;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class TournamentTest {
  @Test
  void knowsTheHighestAsItGrowsAndAfterItIsCleared() {
    Random random = new Random(1);
    Tournament tournament = new Tournament();
    for (int slots : new int[] {5, 64, 65, 5000, 3, 513, 64}) {
      TreeMap<Long, Integer> model = new TreeMap<>();
      for (int slot = 0; slot < slots; ) {
        if (model.isEmpty() || random.nextInt(3) > 0) {
          long number = random.nextLong(1, Long.MAX_VALUE);
          model.put(number, slot);
          tournament.put(slot++, number);
        } else {
          long number = random.nextBoolean() ? model.lastKey() : model.firstKey();
          tournament.remove(model.remove(number));
        }
        assertThat(tournament.highest()).isEqualTo(model.isEmpty() ? 0 : model.lastKey());
      }
      tournament.clear(slots);
      assertThat(tournament.highest()).isZero();
    }
  }
}
