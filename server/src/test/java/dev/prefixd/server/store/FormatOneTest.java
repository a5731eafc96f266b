package dev.prefixd.server.store;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.format.FormatOneFixture.indexName;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.format.FormatOneFixture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens files that were written in format 1, as every later version must.
 *
 * <p>{@code -Dfixture.rewrite=true} writes them anew. That is never the way to fix this test for a
 * format that has been released: a new format gets a fixture of its own.
 */
class FormatOneTest {
  private static final Path FILES = Path.of("src/test/fixtures/format-1");

  @RegisterExtension final StoreLog messages = new StoreLog();
  @TempDir Path folder;

  private FormatOneFixture fixture;

  @BeforeEach
  void playHistory() throws IOException {
    fixture = new FormatOneFixture();
    if (Boolean.getBoolean("fixture.rewrite")) {
      fixture.writeTo(FILES);
    }
  }

  @Test
  void dataFolderOpens() throws IOException {
    List<String> names = new DiskFolder(FILES.resolve("data")).list();
    assertThat(names).filteredOn(FileNames::isLogFile).hasSize(2);
    for (String name : names) {
      Files.copy(FILES.resolve("data").resolve(name), folder.resolve(name));
    }
    checkFolder();
    assertThat(messages.warnings()).anyMatch(line -> line.contains("cut a torn tail"));
  }

  @Test
  void backupRestores() throws IOException {
    Backups.restore(FILES.resolve("backup"), folder);
    checkFolder();
  }

  private void checkFolder() throws IOException {
    try (LocalLog log = LocalLog.open(folder, SteppedLog.LAZY)) {
      assertThat(Model.of(log.catalog())).isEqualTo(fixture.contents());
      checkQueries(log.catalog());
      fixture.requests.forEach(
          (id, first) ->
              assertThat(log.append(first.change(), id).join()).isEqualTo(first.outcome()));
      for (String index : fixture.contents().indexes().keySet()) {
        log.compact(index).join();
      }
      assertThat(Model.of(log.catalog()).indexes()).isEqualTo(fixture.contents().indexes());
    }
  }

  /** Reads what a scan of the entries does not: counts, best weights and secondary keys. */
  private static void checkQueries(Catalog catalog) {
    assertThat(catalog.view(DEFAULT).count("n3")).isEqualTo(111);
    assertThat(suggest(catalog, DEFAULT, "n")).containsExactly("n399", "n398", "n397");
    assertThat(suggest(catalog, "ranked", "n1")).containsExactly("n199", "n198", "n197");
    assertThat(suggest(catalog, "ranked", "17")).containsExactly("n217", "n179", "n178");
    assertThat(
            catalog
                .view("ranked")
                .suggest(SuggestQuery.of(Match.prefix("17"), 1000), StopCheck.NONE))
        .extracting(found -> found.entry().term())
        .hasSize(13)
        .startsWith("n217", "n179", "n178");
    for (Matching matching : List.of(Matching.EXACT, Matching.FOLDED)) {
      for (Infix infix : List.of(Infix.NONE, Infix.WORDS, Infix.SUBSTRINGS)) {
        String index = indexName(matching, infix);
        assertThat(suggest(catalog, index, "Big")).containsExactly("New York");
        assertThat(suggest(catalog, index, "zur")).hasSize(matching == Matching.FOLDED ? 2 : 0);
        assertThat(suggest(catalog, index, "York")).hasSize(infix == Infix.NONE ? 0 : 1);
        assertThat(suggest(catalog, index, "field")).hasSize(infix == Infix.SUBSTRINGS ? 2 : 0);
        TagFilter tag = new TagFilter(List.of("b"), List.of());
        SuggestQuery tagged = new SuggestQuery(Match.prefix(""), tag, 3, 0, false);
        assertThat(catalog.view(index).suggest(tagged, StopCheck.NONE))
            .extracting(found -> found.entry().term())
            .containsExactly("Zürich");
      }
    }
  }

  private static List<String> suggest(Catalog catalog, String index, String prefix) {
    return catalog
        .view(index)
        .suggest(SuggestQuery.of(Match.prefix(prefix), 3), StopCheck.NONE)
        .stream()
        .map(found -> found.entry().term())
        .toList();
  }
}
