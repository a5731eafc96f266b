package dev.prefixd.examples;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.PrefixServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class CitiesTest {
  @Test
  void runsTwiceAgainstAnEmbeddedServer() throws IOException {
    try (PrefixServer server = PrefixServer.start();
        PrefixClient client = PrefixClient.connect(server.address())) {
      for (int run = 0; run < 2; run++) {
        var printed = new ByteArrayOutputStream();

        Cities.run(
            client, Path.of("cities.tsv"), new PrintStream(printed, true, StandardCharsets.UTF_8));

        assertThat(printed.toString(StandardCharsets.UTF_8).lines().skip(1))
            .containsExactly(
                "no accents: [Züri]ch (CH)",
                "a typo and a word too many: [New] [York] (US-NY)",
                "an alias: [Big] [A]pple (US-NY)",
                "a field: [Paris] (US-TX)",
                "a tag: [Camb]ridge (US-MA)",
                "nearby: [Spring]field (US-MA)",
                "after clicks: [Spring]field (US-IL), [Spring]field (US-MO), [Spring]field (US-MA)",
                "in order: [San Francisco, San Jose, San José]");
      }
    }
  }
}
