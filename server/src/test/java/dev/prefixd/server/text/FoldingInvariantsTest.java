package dev.prefixd.server.text;

import static dev.prefixd.server.text.Folding.FOLDED;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.ibm.icu.lang.UCharacter;
import com.ibm.icu.lang.UCharacterCategory;
import com.ibm.icu.text.Normalizer2;
import java.util.Arrays;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;

/** What holds for every code point, and for random texts of the awkward ones. */
class FoldingInvariantsTest {
  private static final Normalizer2 NFC = Normalizer2.getNFCInstance();
  private static final Normalizer2 NFD = Normalizer2.getNFDInstance();
  private static final Pattern SPACES = Pattern.compile(" +");

  @Test
  void keysChangeOnlyWithTheVersion() {
    CRC32 digest = new CRC32();
    for (int c : assigned().toArray()) {
      String text = Character.toString(c);
      digest.update(FOLDED.fragmentKey(text).getBytes(UTF_8));
      digest.update(Arrays.toString(WordStarts.of("a" + text + "a")).getBytes(UTF_8));
      if (FoldingRules.isMark(c)) {
        for (String base : "a α е и г א ا و क か 1".split(" ", -1)) {
          digest.update(FOLDED.key(base + text).getBytes(UTF_8));
        }
      }
    }
    assertThat(FOLDED.version() + ":" + Long.toHexString(digest.getValue()))
        .as("If the digest has changed and the version has not, raise FoldingRules.REVISION")
        .isEqualTo("11800:f37af1ce");
    assertThat(Folding.EXACT.version()).isZero();
  }

  @Test
  void holdForEveryCodePoint() {
    assigned().filter(c -> !isPlainIdeograph(c)).forEach(c -> check(Character.toString(c)));
  }

  @Test
  void holdForRandomTexts() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      check(AwkwardText.next(random, 8));
    }
  }

  @Test
  void utf8FoldsAsStringsDo() {
    Random random = new Random(3);
    Stream<String> texts =
        Stream.of(
                Stream.of("", " ", "a ", " a", "a  b", "a-b", "a -b", "\0", "e\u0301"),
                assigned().filter(c -> c < 0x3000).mapToObj(c -> "A" + Character.toString(c) + "é"),
                Stream.generate(() -> AwkwardText.next(random, 8)).limit(10_000))
            .flatMap(kind -> kind);

    // The string goes first, which fills the tables that the bytes' shortcut reads.
    texts.forEach(
        text -> {
          byte[] expected = FOLDED.key(text).getBytes(UTF_8);
          assertThat(FOLDED.key(text.getBytes(UTF_8))).as(text).isEqualTo(expected);
        });
  }

  @Test
  void noCodePointThatStartsACharacterChangesTheKeyBeforeIt() {
    for (int c : assigned().filter(c -> !isPlainIdeograph(c) && !isSyllable(c)).toArray()) {
      String text = "e" + Character.toString(c);
      assertEquals(FoldingRules.fold(text), FOLDED.fragmentKey(text), text);
    }
  }

  @Test
  void whatIsTypedSoFarIsAPrefixOfTheKey() {
    Random random = new Random(2);
    for (int i = 0; i < 10_000; i++) {
      String term = AwkwardText.next(random, 8);
      String key = FOLDED.key(term) + " ";
      for (int end = 0; end < term.length(); ) {
        end = Characters.end(term, end);
        assertTrue(key.startsWith(FOLDED.prefixKey(term.substring(0, end))), term);
      }
    }
  }

  @Test
  void anUnpairedSurrogatePassesThrough() {
    assertThat(FOLDED.key("A\uD83Dé\uDC69")).isEqualTo("a\uD83De\uDC69");
  }

  private static void check(String text) {
    String byTheRules = SPACES.matcher(FoldingRules.fold(text)).replaceAll(" ");
    assertEquals(byTheRules, FOLDED.fragmentKey(text), text);
    // The first call has filled the tables, so this one takes the fast path if there is one.
    assertEquals(byTheRules, FOLDED.fragmentKey(text), text);
    String key = FOLDED.key(text);
    assertEquals(key, FOLDED.key(NFC.normalize(text)), text);
    assertEquals(key, FOLDED.key(NFD.normalize(text)), text);
    assertEquals(key, FOLDED.key(key), text);
    assertEquals(key, FOLDED.key(UCharacter.foldCase(NFD.normalize(text), true)), text);
  }

  private static IntStream assigned() {
    return IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
        .filter(
            c ->
                switch (UCharacter.getType(c)) {
                  case UCharacterCategory.UNASSIGNED,
                      UCharacterCategory.PRIVATE_USE,
                      UCharacterCategory.SURROGATE ->
                      false;
                  default -> true;
                });
  }

  /** The bulk of the code space, all alike. */
  private static boolean isPlainIdeograph(int c) {
    return (c > 0x3400 && c < 0xA000)
        || (c > 0x20000 && c < 0x2F800)
        || (c > 0x30000 && c < 0x40000);
  }

  private static boolean isSyllable(int c) {
    return c > 0xAC00 && c <= 0xD7A3;
  }
}
