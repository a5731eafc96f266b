package dev.prefixd.examples.classics;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.PrefixServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class ClassicsTest {
  @Test
  void t9() throws IOException {
    assertPrints(
        T9::run, "2665: [cool, book, cook]", "with longer words: [cool, book, cookie, cook]");
  }

  @Test
  void dnaMotifs() throws IOException {
    assertPrints(DnaMotifs::run, "2 TATAAAA", "13 TATATAT", "4 times TATA");
  }

  @Test
  void tabCompletion() throws IOException {
    assertPrints(
        TabCompletion::run, "cl -> clone", "ch -> che", "che: [checkout, cherry, cherry-pick]");
  }

  @Test
  void sorting() throws IOException {
    assertPrints(Sorting::run, "[Århus, Berlin, Łódź, oslo, Zürich]", "[Zürich, oslo]");
  }

  @Test
  void ipRoutes() throws IOException {
    assertPrints(IpRoutes::run, "10.4.31.7 lab", "10.4.32.7 campus", "192.0.2.1 uplink");
  }

  @Test
  void commonSuffix() throws IOException {
    assertPrints(CommonSuffix::run, "ation");
  }

  @Test
  void commonSubstring() throws IOException {
    assertPrints(CommonSubstring::run, "ick brown fo");
  }

  @Test
  void numbers() throws IOException {
    assertPrints(Numbers::run, "5 xor 25 = 28", "fourth smallest: 8");
  }

  /** Runs the program twice, since a reader's server may have its index already. */
  private static void assertPrints(BiConsumer<PrefixClient, PrintStream> program, String... lines)
      throws IOException {
    try (PrefixServer server = PrefixServer.startInProcess();
        PrefixClient client = PrefixClient.connect(server.channel())) {
      for (int run = 0; run < 2; run++) {
        var printed = new ByteArrayOutputStream();
        program.accept(client, new PrintStream(printed, true, UTF_8));
        assertThat(printed.toString(UTF_8).lines()).containsExactly(lines);
      }
    }
  }
}
