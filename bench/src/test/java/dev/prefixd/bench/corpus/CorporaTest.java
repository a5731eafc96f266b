package dev.prefixd.bench.corpus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.bench.harness.BenchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CorporaTest {
  @TempDir Path folder;

  @Test
  void aFileKeepsItsCaseAndTheLastWeightOfARepeat() throws IOException {
    assertThat(
            entries(load("\uFEFFParis\t1\r\nparis\t-2.5\n\nbare\nParis\t1e10\nempty\t\nz\t-0.0")))
        .containsExactly(
            new Hit("Paris", 1e10),
            new Hit("paris", -2.5),
            new Hit("bare", 0),
            new Hit("empty", 0),
            new Hit("z", 0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"b\tweight", "b\tNaN", "b\t1e999", "\t3"})
  void aBadLineIsNamed(String line) {
    assertThatThrownBy(() -> load("a\t1\n" + line))
        .isInstanceOf(BenchException.class)
        .hasMessageContaining("line 2");
  }

  @Test
  void unusableFilesAreRefused() throws IOException {
    assertThatThrownBy(() -> load("\n")).hasMessageContaining("no terms");
    assertThatThrownBy(() -> load("é".repeat(2049))).hasMessageContaining("4096 bytes");
    assertThatThrownBy(() -> Corpora.load("klingon")).hasMessageContaining("english, polish");
    Path latin1 = Files.write(folder.resolve("latin1"), new byte[] {'a', (byte) 0xE9, '\n'});
    assertThatThrownBy(() -> Corpora.load(latin1.toString())).hasMessageContaining("not UTF-8");
  }

  @Test
  void aWrittenCorpusReadsBackTheSame() throws IOException {
    Corpus corpus = load("a\tb\t0.1\n😀\t-3e12\n c \t7\n \t2");
    Path file = folder.resolve("copy");
    corpus.writeTsv(file);
    assertThat(entries(TermFile.readDistinct("copy", file))).hasSize(4).isEqualTo(entries(corpus));
  }

  @Test
  void standardCorporaMergeCasesUnderTheHighestWeight() throws IOException {
    Path file = Files.writeString(folder.resolve("raw"), "ŁÓDŹ\t9\nŁódź\t3\nb");
    assertThat(Corpora.lowerCased(file)).isEqualTo(Map.of("łódź", 9.0, "b", 0.0));
  }

  @Test
  void zipfWeightsUseIntegerDivision() {
    // CRC-32's check value is 3,421,780,262, and 1000 / 263 is 3.8.
    assertThat(Corpora.zipfWeight("123456789", 1000)).isEqualTo(3);
  }

  @Test
  void ranksKeepOrderAndTies() throws IOException {
    Corpus corpus = load("a\t0.5\nb\t-7\nc\t3e9\nd\t0.5");
    assertThat(corpus.hasIntWeightsFrom(0)).isFalse();
    assertThat(entries(corpus.withRanksAsWeights()))
        .extracting(Hit::weight)
        .containsExactly(2.0, 1.0, 3.0, 2.0);
  }

  @Test
  void aSampleIsSeededAndHasNoRepeats() throws IOException {
    Corpus corpus =
        load(String.join("\n", IntStream.range(0, 100).mapToObj(i -> "t" + i).toList()));
    assertThat(entries(corpus.tenth()))
        .hasSize(10)
        .doesNotHaveDuplicates()
        .isEqualTo(entries(corpus.tenth()));
    assertThat(entries(corpus.sample(500)))
        .containsExactlyInAnyOrderElementsOf(entries(corpus))
        .isNotEqualTo(entries(corpus));
  }

  @Test
  void queriesCountCodePoints() throws IOException {
    Corpus corpus = load("a😀cdefgh\nxy");
    assertThat(Agreement.sample(Queries.prefixes(corpus)))
        .containsExactlyInAnyOrder("a", "a😀", "a😀c", "a😀cd", "a😀cde", "a😀cdef", "x", "xy");
    int[] original = "a😀cdef".codePoints().toArray();
    for (String typo : Agreement.sample(Queries.typos(corpus))) {
      int[] typed = typo.codePoints().toArray();
      assertThat(typed).hasSize(6).startsWith((int) 'a');
      assertThat(IntStream.range(0, 6).filter(i -> typed[i] != original[i]).count()).isOne();
    }
  }

  private Corpus load(String text) throws IOException {
    return Corpora.load(Files.writeString(folder.resolve("terms.tsv"), text).toString());
  }

  private static List<Hit> entries(Corpus corpus) {
    return IntStream.range(0, corpus.size())
        .mapToObj(i -> new Hit(corpus.term(i), corpus.weight(i)))
        .toList();
  }
}
