package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.wire.Protos;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FileLimitsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "a.txt#x#x#longer than the limit",
        "a.csv#term,weight\\nx#x#longer than the limit",
        "a.csv#term,weight\\n\"#x\\n#longer than the limit",
        "a.csv#term,weight\\nx#,#cells",
        "a.jsonl#{\"term\":\"#x#longer than the limit",
        "a.json#[{\"term\":\"a\",\"tags\":[#1,#longer than the limit",
        "a.json#[{\"term\":\"a\",\"other\":#[#nested deeper",
        "a.json#[#[#nested deeper"
      })
  void anEndlessRowIsRefusedAfterABoundedRead(
      String name, String start, String repeated, String cause) {
    byte[] head = start.translateEscapes().getBytes(UTF_8);
    byte[] unit = repeated.translateEscapes().getBytes(UTF_8);
    @SuppressWarnings("InputStreamSlowMultibyteRead")
    InputStream endless =
        new InputStream() {
          private int position;

          @Override
          public int read() {
            if (position > 2 * FileText.MAX_ROW_CHARS) {
              throw new AssertionError("the reader went on past the limit");
            }
            int at = position++;
            return at < head.length ? head[at] : unit[(at - head.length) % unit.length];
          }
        };
    Reading.of(name, endless).with(r -> r.skipBadRows = true).isRefused("line ", cause);
  }

  @Test
  void theLimitsAreTheServers() throws IOException {
    assertLimit(4096, "term", n -> entry("x".repeat(n), "", "", List.of(), List.of()));
    assertLimit(128, "id", n -> entry("x", "é".repeat(n), "", List.of(), List.of()));
    assertLimit(65_536, "payload", n -> entry("x", "", "x".repeat(n), List.of(), List.of()));
    assertLimit(256, "tags", n -> entry("x", "", "", List.of("x".repeat(n)), List.of()));
    assertLimit(64, "tags", n -> entry("x", "", "", Collections.nCopies(n, "x"), List.of()));
    assertLimit(4096, "aliases", n -> entry("x", "", "", List.of(), List.of("x".repeat(n))));
    assertLimit(1024, "aliases", n -> entry("x", "", "", List.of(), Collections.nCopies(n, "x")));
    String longest = "x".repeat(4096);
    assertLimit(64, "aliases", n -> entry("x", "", "", List.of(), Collections.nCopies(n, longest)));
  }

  @Test
  void anIndexOfSubstringsTakesShorterTerms() {
    Reading.of("a.txt", "😀".repeat(256) + "\n" + "x".repeat(257))
        .with(r -> r.target = new IndexOptions(Matching.FOLDED, Infix.SUBSTRINGS))
        .isRefused("line 2", "257 code points");
  }

  private static void assertLimit(int most, String column, IntFunction<Entry> ofSize)
      throws IOException {
    Entry largest = ofSize.apply(most);
    assertThat(asFile(largest).entries())
        .containsExactly(Protos.entry(Protos.message(largest), ""));
    Entry tooLarge = ofSize.apply(most + 1);
    asFile(tooLarge).isRefused("line 2, column " + column, "the limit is");
    assertThatThrownBy(() -> Protos.entry(Protos.message(tooLarge), ""))
        .isInstanceOf(RejectedException.class);
  }

  private static Entry entry(
      String term, String id, String payload, List<String> tags, List<String> aliases) {
    return new Entry(term, id, 0, ByteString.copyFromUtf8(payload), tags, aliases);
  }

  private static Reading asFile(Entry entry) {
    return Reading.of(
        "a.csv",
        "term,id,payload,tags,aliases\n"
            + String.join(
                ",",
                entry.term(),
                entry.id(),
                entry.payload().toStringUtf8(),
                String.join("|", entry.tags()),
                String.join("|", entry.aliases())));
  }
}
