package dev.prefixd.server.files.input;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import dev.prefixd.server.files.Reading;
import dev.prefixd.server.model.Entry;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EncodingTest {
  private static final String TABLE = "name,count\nZürich,1\nL’Haÿ,2\nSão Paulo,3\n";
  private static final List<Entry> ENTRIES =
      List.of(Entry.of("Zürich", 1), Entry.of("L’Haÿ", 2), Entry.of("São Paulo", 3));
  private static final String LONG_ASCII = "plain\n".repeat(40_000);

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-8,false",
    "UTF-16LE,true",
    "UTF-16LE,false",
    "UTF-16BE,true",
    "UTF-16BE,false",
    "UTF-32LE,true",
    "UTF-32BE,true",
    "windows-1252,false"
  })
  void everyUsualEncodingGivesTheSameEntries(String encoding, boolean marked) throws IOException {
    for (String lineEnd : List.of("\n", "\r\n", "\r")) {
      byte[] bytes = encode((marked ? "\uFEFF" : "") + TABLE.replace("\n", lineEnd), encoding);
      Reading plain = Reading.of("a.csv", bytes);
      assertThat(plain.entries()).isEqualTo(ENTRIES);
      assertThat(plain.report.encoding()).isEqualTo(encoding);
      assertThat(Reading.of("standard input", gzip(bytes)).entries()).isEqualTo(ENTRIES);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "windows-1252"})
  void theFirstAccentMayComeLateAndAtTheEdgeOfABlock(String encoding) throws IOException {
    for (int offset = (2 << 16) - 4; offset < (2 << 16) + 4; offset++) {
      String text = "\n".repeat(offset) + "é’s\n";
      assertThat(Reading.of("a.txt", encode(text, encoding)).terms()).containsExactly("é’s");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE"})
  void unmarkedUtf16NeedsNoLatinLetters(String encoding) throws IOException {
    assertThat(Reading.of("a.txt", encode("東京都\nМосква\n", encoding)).terms())
        .containsExactly("東京都", "Москва");
    Reading.of("a.txt", "apples\n\0pears and plums\n").isRefused("zero bytes");
  }

  @Test
  void aGuessedCodePageIsReported() throws IOException {
    assertThat(Reading.of("a.csv", encode(TABLE, "windows-1252")).summary())
        .contains("Windows-1252", "\"Zürich\"", "--encoding");
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1250,Białystok Wrocław",
    "windows-1251,Москва Казань",
    "ISO-8859-7,Αθήνα Πάτρα",
    "Shift_JIS,とうきょう 大阪",
    "GBK,北京市 上海市",
    "MacRoman,Montréal Zürich",
    "IBM850,Montréal Köln"
  })
  void anotherCodePageIsNotTakenForWindows1252(String encoding, String term) throws IOException {
    byte[] bytes = encode(LONG_ASCII + term + "\n", encoding);
    Reading.of("a.txt", bytes).isRefused("--encoding");
    assertThat(Reading.of("a.txt", bytes).with(r -> r.encoding = Charset.forName(encoding)).terms())
        .endsWith(term);
  }

  @ParameterizedTest
  @CsvSource({
    "windows-1250,Děčín Příbram",
    "windows-1250,Győr Pécs",
    "windows-1250,Čakovec Poreč",
    "windows-1250,Bucureşti Iaşi",
    "windows-1254,Çankırı Muğla",
    "windows-1257,Panevėžys Šiauliai Kėdainiai Mažeikių"
  })
  void aNeighbouringCodePageIsNamed(String encoding, String terms) {
    Reading.of("a.txt", encode(terms, encoding)).isRefused("--encoding " + encoding);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Genève Bogotá Tromsø",
        "Þórshöfn Ísafjörður",
        "Võru Jõhvi Pärnu",
        "Færøerne miljøet",
        "Forlì Cefalù Nardò",
        "Camões São 1º 2ª",
        "où août crème"
      })
  void westernLanguagesAndMixturesOfThemPass(String terms) throws IOException {
    assertThat(Reading.of("a.txt", encode(terms, "windows-1252")).terms()).containsExactly(terms);
  }

  @Test
  void aChangeOfEncodingIsRefusedEitherWay() {
    byte[] utf8 = encode("Zürich\n" + LONG_ASCII, "UTF-8");
    byte[] legacy = encode("Köln\n" + LONG_ASCII, "windows-1252");
    Reading.of("a.txt", Bytes.concat(utf8, legacy)).isRefused("line 40002", "0xF6", "--encoding");
    Reading.of("a.txt", Bytes.concat(legacy, utf8)).isRefused("mixes UTF-8", "--encoding");
  }

  @Test
  void aFileCutInsideACharacterIsRefused() {
    byte[] bytes = encode("Zürich\nBogotá", "UTF-8");
    Reading.of("a.txt", Arrays.copyOf(bytes, bytes.length - 1)).isRefused("line 2", "0xC3");
  }

  @Test
  void otherKindsOfFileAreNamed() {
    Reading.of("a.pdf", "%PDF-1.7").isRefused("PDF");
    Reading.of("a.csv", "<!DOCTYPE html>\n<p>Not found").isRefused("HTML");
    Reading.of("a.csv", "```csv\na,1\n```\n").isRefused("Markdown");
    Reading.of("a.out", "\177ELF\2\0\0\0\1").isRefused("not to be text");
  }

  @Test
  void damagedGzipIsRefused() throws IOException {
    byte[] bytes = gzip(encode(LONG_ASCII, "UTF-8"));
    for (int length : new int[] {5, bytes.length / 2, bytes.length - 1}) {
      Reading.of("a.gz", Arrays.copyOf(bytes, length)).isRefused("gzip", "cut short");
    }
    bytes[bytes.length - 6] ^= 1;
    Reading.of("a.gz", bytes).isRefused("gzip", "damaged");
  }

  @Test
  void everyGzipMemberOfASlowPipeIsRead() throws IOException {
    InputStream pipe =
        new SequenceInputStream(
            new ByteArrayInputStream(gzip(encode("one\n", "UTF-8"))),
            new ByteArrayInputStream(gzip(encode("two\n", "UTF-8"))));
    assertThat(Reading.of("standard input", pipe).terms()).containsExactly("one", "two");
  }

  private static byte[] encode(String text, String encoding) {
    return text.getBytes(Charset.forName(encoding));
  }

  private static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(bytes);
    }
    return zipped.toByteArray();
  }
}
