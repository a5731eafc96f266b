package dev.prefixd.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupIT {
  @Test
  void backupOfALiveServerReplacesItsDamagedFolder(@TempDir Path home) throws IOException {
    Jar prefixd = Jar.prefixd().in(home);
    try (ServerProcess server = prefixd.serve();
        PrefixClient client = PrefixClient.connect(server.address())) {
      client.createIndex("cities").load(List.of(Entry.of("Paris", 2), Entry.of("Parma", 1)));
      client.index("cities").increment("Parma", 5);
      assertThat(prefixd.run("backup", "--server", server.address(), "b.bak").succeeded().out())
          .startsWith("saved b.bak: revision 3, 2 indexes, ");
      client.index("cities").put("Paros", 9);

      assertRefused(prefixd, "lock is held by another prefixd");
      assertThat(server.stop()).isZero();
    }

    Path checkpoint = home.resolve("prefixd-data/checkpoint");
    byte[] bytes = Files.readAllBytes(checkpoint);
    bytes[bytes.length / 2] ^= 1;
    Files.write(checkpoint, bytes);
    assertRefused(prefixd, "checkpoint is damaged");

    Files.move(home.resolve("prefixd-data"), home.resolve("damaged"));
    prefixd.run("restore", "b.bak").succeeded();
    try (ServerProcess server = prefixd.serve();
        PrefixClient client = PrefixClient.connect(server.address())) {
      assertThat(client.index("cities").suggest("par"))
          .extracting(found -> found.entry())
          .containsExactly(Entry.of("Parma", 6), Entry.of("Paris", 2));
    }
  }

  private static void assertRefused(Jar prefixd, String cause) {
    Jar.Result start = prefixd.run("serve", "--listen", "127.0.0.1:0");
    assertThat(start.exit()).isOne();
    assertThat(start.err()).startsWith("prefixd: prefixd-data").contains(cause).hasLineCount(1);
  }
}
