package dev.prefixd.server.cli.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Location;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.cli.Shell;
import dev.prefixd.server.testing.Jar.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ImportExportTest {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void anExportReadsBackToIdenticalEntries() {
    Random random = new Random(7);
    List<Entry> entries = new ArrayList<>();
    for (int i = 0; i < 500; i++) {
      byte[] payload = new byte[random.nextInt(4)];
      random.nextBytes(payload);
      double weight = Double.longBitsToDouble(random.nextLong());
      Entry entry =
          Entry.of(text(random), i % 2 == 0 && Double.isFinite(weight) ? weight : i * 1e5 + 0.125)
              .withId(i % 3 == 0 ? "" : text(random))
              .withPayload(i % 2 == 0 ? payload : text(random).getBytes(UTF_8))
              .withTags(Collections.nCopies(i % 3, text(random)))
              .withAliases(Collections.nCopies(i % 2, text(random)));
      for (int field = 0; field < i % 8 * 3; field++) {
        String name =
            field < 4 ? List.of("term", "weight", "a.b", "name").get(field) : i + "-" + field;
        entry = entry.withField(name, field == 1 ? "" : text(random));
      }
      entries.add(
          i % 5 == 0
              ? entry.withLocation(
                  new Location(random.nextDouble(-90, 90), random.nextDouble() / 1e9))
              : entry);
    }
    String escaped = "\1".repeat(4096);
    entries.add(
        Entry.of(escaped)
            .withPayload(new byte[65_536])
            .withAliases(Collections.nCopies(64, escaped)));
    shell.client.defaultIndex().load(entries);
    shell.pipe(shell.run("export").succeeded().out(), "import", "-", "--index", "copy").succeeded();
    assertThat(shell.entries("copy")).hasSizeGreaterThan(400).isEqualTo(shell.entries("default"));
    String[] searched = {"import", "-", "--index", "searched", "--search-fields", "name"};
    shell.pipe(shell.run("export").succeeded().out(), searched).succeeded();
    assertThat(shell.entries("searched"))
        .containsExactlyInAnyOrderElementsOf(shell.entries("default"));
  }

  @Test
  void theLargestEntriesFitEveryRequestAndResponse() {
    Index index = shell.client.defaultIndex();
    List<Entry> largest = new ArrayList<>();
    for (int i = 10; i < 25; i++) {
      largest.add(
          Entry.of("t".repeat(4096))
              .withId(i + "i".repeat(254))
              .withPayload(new byte[65_536])
              .withTags(IntStream.range(0, 64).mapToObj("%0256d"::formatted).toList())
              .withAliases(IntStream.range(0, 1024).mapToObj("%0256d"::formatted).toList()));
    }
    index.putAll(largest);

    assertThat(index.suggest(SuggestQuery.prefix("000").withLimit(15)))
        .isNotEmpty()
        .allMatch(suggestion -> largest.contains(suggestion.entry()));
    assertThat(shell.lines("get --id " + largest.get(0).id() + " " + "t".repeat(4096)))
        .isNotEmpty();
    assertThat(shell.lines("prefixes-of " + "t".repeat(4096))).isNotEmpty();
    shell.pipe(shell.run("export").succeeded().out(), "import", "-", "--index", "copy").succeeded();
    assertThat(shell.entries("copy")).isEqualTo(largest);
  }

  @Test
  void anImportSaysWhatItRead() {
    String table = "Name;Count;Note\na;1,5;x\nb;many;y\na;2;z\n";
    Result result = shell.pipe(table, "import", "-", "--index", "t", "--skip-bad-rows").succeeded();
    assertThat(result.lines())
        .containsExactly("imported 1 entry into the new index t (1 duplicate)");
    assertThat(result.err())
        .contains("skipped line 3", "2 rows", "';'", "UTF-8", "term = Name", "\"Note\"", "--id");
    assertThat(shell.entries("t")).containsExactly(Entry.of("a", 2));
    assertThat(shell.pipe("a\nb", "import", "-", "--json").out())
        .contains("\"loaded\":2", "\"format\":\"word list\"");
  }

  @Test
  void aBadLastRowChangesNothing() {
    shell.lines("put kept");
    String table = "some term\t1\n".repeat(50_000) + "last\tmany\n";
    Shell.assertFailure(shell.pipe(table, "import", "-", "--replace"), 1, "line 50001", "\"many\"");
    Shell.assertFailure(shell.pipe(table, "import", "-", "--index", "fresh"), 1, "line 50001");
    assertThat(shell.entries("default")).containsExactly(Entry.of("kept"));
    assertThat(shell.client.listIndexes()).hasSize(1);
  }

  @Test
  void replaceSwapsTheContentsButNeverForNothing() {
    shell.pipe("a", "import", "-").succeeded();
    shell.pipe("b", "import", "-").succeeded();
    Shell.assertFailure(shell.pipe("", "import", "-", "--replace"), 1, "no entries");
    assertThat(shell.entries("default")).containsExactly(Entry.of("a"), Entry.of("b"));
    shell.pipe("c", "import", "-", "--replace").succeeded();
    assertThat(shell.entries("default")).containsExactly(Entry.of("c"));
  }

  @Test
  void indexFlagsCreateAnIndexAndMustFitOneThatExists() {
    shell.pipe("New York", "import", "-", "--index", "w", "--infix", "words").succeeded();
    shell.pipe("Old York", "import", "-", "--index", "w").succeeded();
    assertThat(shell.lines("suggest york --index w")).hasSize(2);
    Shell.assertFailure(
        shell.pipe("x", "import", "-", "--index", "w", "--matching", "exact"),
        1,
        "matching folded");
  }

  @Test
  void anEmptyIndexTakesTheFlagsOptionsOnlyIfTheImportSucceeds() {
    Index index = shell.client.defaultIndex();
    String[] command = {"import", "-", "--matching", "words"};
    Shell.assertFailure(shell.pipe("a\t1\nb\tmany\n", command), 1, "line 2");
    assertThat(index.info().options()).isEqualTo(IndexOptions.defaults());
    shell.pipe("Blue Teapot", command).succeeded();
    assertThat(shell.run("suggest", "tea bl").succeeded().out()).contains("Blue Teapot");
  }

  @Test
  void aDryRunShowsWhatEveryFlagMakesOfTheFile() {
    String command =
        "import - --dry-run --skip-lines 1 --separator : --no-header --no-quotes --decimal comma"
            + " --term 2 --weight 1 --id 3 --tags 4,5 --aliases 6 --payload 7 --list-separator +";
    assertThat(
            shell.pipe("title\n1.234:\"a:i:t+u:v:b,c:p\n", command.split(" ")).succeeded().lines())
        .containsExactly(
            "{\"term\":\"\\\"a\",\"id\":\"i\",\"weight\":1234,\"payload\":\"p\","
                + "\"tags\":[\"t\",\"u\",\"v\"],\"aliases\":[\"b,c\"]}");
    assertThat(shell.entries("default")).isEmpty();
  }

  @Test
  void aDryRunTellsOfAMisspeltKeyBeforeItsFirstEntry() {
    String row = "{\"name\":\"a\",\"sold\":1}\n";
    String[] command = {"import", "-", "--dry-run", "--weight", "sould"};
    OutputStream closed =
        new OutputStream() {
          @Override
          public void write(int ignored) throws IOException {
            throw new IOException("Broken pipe");
          }
        };

    Shell.assertFailure(shell.pipe(row.repeat(20), command), 1, "\"sould\" names none", "\"sold\"");
    assertThat(shell.redirect(row.repeat(20_000), closed, command).err())
        .contains("first 100 rows", "\"sould\" names none");
    assertThat(
            shell.pipe(row.repeat(200) + row.replace("sold", "sould"), command).succeeded().lines())
        .hasSize(201);
  }

  @Test
  void progressShowsOnlyOnATerminal() {
    assertThat(shell.run("import", Shell.CITIES).err()).doesNotContain("\r");
    shell.terminal = true;
    assertThat(shell.run("import", Shell.CITIES).err()).contains("####] 100% 80 rows");
  }

  private static String text(Random random) {
    String[] pieces = {
      "a", " ", "\0", "\n", "\r", "\t", "\"", "\\", ",", "|", "😀", "\uFEFF", "\u2028", "007", "["
    };
    StringBuilder text = new StringBuilder();
    random.ints(1 + random.nextInt(5), 0, pieces.length).forEach(i -> text.append(pieces[i]));
    return text.toString();
  }
}
