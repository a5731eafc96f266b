package dev.prefixd.server.index.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Trie;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PrimaryKeysTest {
  /** Rows of spellings that fold alike, so that many terms share each key. */
  private static final String[][] SPELLINGS = {
    {"a", "A", "á", "a\u0301", "ａ"},
    {"ss", "ß", "SS", "ẞ"},
    {" ", "-", "  ", "—"},
    {"\0", "\1"},
    {"𐐨", "𐐀"},
    {"각"}
  };

  @ParameterizedTest
  @EnumSource(Folding.class)
  void keysSortInEntryOrderAndDecodeExactly(Folding folding) {
    List<EntryKey> identities = randomIdentities();
    Comparator<String> byCodePoint =
        Comparator.comparing(text -> text.codePoints().toArray(), Arrays::compare);
    identities.sort(
        Comparator.comparing((EntryKey identity) -> folding.key(identity.term()), byCodePoint)
            .thenComparing(EntryKey::term, byCodePoint)
            .thenComparing(EntryKey::id, byCodePoint));

    byte[] previous = {};
    String previousTerm = "";
    for (EntryKey identity : identities.stream().distinct().toList()) {
      byte[] key = PrimaryKeys.encode(identity.term(), identity.id(), folding);

      assertThat(PrimaryKeys.decode(key, key.length, 0).key()).isEqualTo(identity);
      assertThat(Arrays.compareUnsigned(previous, key)).as("%s", identity).isNegative();
      assertThat(IntStream.range(0, key.length).filter(i -> key[i] == Trie.END).toArray())
          .containsExactly(key.length - 1);
      if (Arrays.mismatch(previous, key) >= PrimaryKeys.termLength(key)) {
        assertThat(identity.term()).isEqualTo(previousTerm);
      }
      previous = key;
      previousTerm = identity.term();
    }
  }

  private static List<EntryKey> randomIdentities() {
    Random random = new Random(5);
    int[] runs = {0, 0, 0, 0, 124, 125, 126, 127, 252};
    String[] ids = {"", "", "\0", "7", "é"};
    List<EntryKey> identities = new ArrayList<>();
    for (int i = 0; i < 4000; i++) {
      StringBuilder term = new StringBuilder();
      for (int parts = 1 + random.nextInt(3); parts > 0; parts--) {
        String[] row = SPELLINGS[random.nextInt(SPELLINGS.length)];
        term.append(row[random.nextInt(row.length)]);
        term.append(parts == 2 || i % 7 == 0 ? "ж".repeat(runs[random.nextInt(runs.length)]) : "");
      }
      identities.add(new EntryKey(term.toString(), ids[random.nextInt(ids.length)]));
    }
    return identities;
  }
}
