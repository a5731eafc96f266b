package dev.prefixd.server.cli.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.server.cli.Shell;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jline.terminal.Size;
import org.jline.terminal.impl.LineDisciplineTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import picocli.CommandLine;

class SuggestBoxTest {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void typingShowsHighlightedSuggestionsAndEnterChoosesTheBest() throws Exception {
    Index index = shell.client.defaultIndex();
    index.update(IndexOptions.defaults().withMatching(Matching.WORDS));
    index.putAll(
        List.of(Entry.of("Zürich Nord", 2), Entry.of("Zug\033[2J", 1), Entry.of("Bern", 3)));
    ByteArrayOutputStream screen = new ByteArrayOutputStream();
    try (LineDisciplineTerminal terminal =
        new LineDisciplineTerminal("test", "xterm", screen, UTF_8)) {
      terminal.setSize(Size.of(80, 24));
      SuggestOptions options = CommandLine.populateCommand(new SuggestOptions());
      SuggestBox box = new SuggestBox(terminal, index, options, true);
      // Not on the common pool, which may have one thread, and on which the box shows its answers.
      CompletableFuture<Entry> chosen =
          CompletableFuture.supplyAsync(box::choose, task -> new Thread(task).start());
      awaitShown(screen, "3 suggestions in [\\d.]+ ms");
      assertThat(screen.toString(UTF_8)).contains("Zug\\u001b[2J");
      terminal.processInputBytes("z".getBytes(UTF_8));
      awaitShown(screen, "\\[32[;\\d]*mZ\033\\[0mürich");
      terminal.processInputBytes(" no".getBytes(UTF_8));
      awaitShown(screen, "\\[32[;\\d]*mNo");
      terminal.processInputBytes("\r".getBytes(UTF_8));
      assertThat(chosen.get(2, TimeUnit.MINUTES)).isEqualTo(Entry.of("Zürich Nord", 2));
    }
  }

  private static void awaitShown(ByteArrayOutputStream screen, String regex) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(screen.toString(UTF_8)).containsPattern(regex));
  }
}
