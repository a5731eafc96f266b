package dev.prefixd.examples;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.serve.Server;
import dev.prefixd.server.serve.Storage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresSyncTest {
  @TempDir Path databaseFolder;
  @TempDir Path folder;

  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private Server server;
  private int port;
  private Thread sync;

  @AfterEach
  void stopAll() throws Exception {
    if (sync != null) {
      stopSync();
      server.close();
    }
  }

  @Test
  void theIndexFollowsTheTableThroughRestartsOfEverything() throws Exception {
    try (Postgres postgres = new Postgres(databaseFolder)) {
      postgres.execute(Files.readString(Path.of("postgres-sync.sql")));
      postgres.execute(
          "INSERT INTO products SELECT n, 'Lamp ' || n, 'Lumo', 'a', 5 FROM generate_series(1, 2500) n");
      serve("first");
      try (PrefixClient client = PrefixClient.builder(address()).trackRevisions(false).build()) {
        Index index = client.index("products");
        startSync(postgres);
        awaitEqual(postgres, index);

        index.increment(EntryKey.ofId("1"), 10);
        postgres.execute("UPDATE products SET name = 'Desk lamp', brand = 'Étoile' WHERE id = 1");
        postgres.execute(
            "INSERT INTO products VALUES (9000, 'Rug', NULL, 'b', 1), (9001, NULL, NULL, 'b', 1)");
        postgres.execute("UPDATE products SET id = 9002 WHERE id = 2");
        postgres.execute("DELETE FROM products WHERE id BETWEEN 1000 AND 2200");
        awaitEqual(postgres, index);
        assertThat(index.get(EntryKey.ofId("1")).orElseThrow().weight()).isEqualTo(15);

        try (Connection late = postgres.connect()) {
          late.setAutoCommit(false);
          late.createStatement().execute("UPDATE products SET name = 'Noted first' WHERE id = 3");
          postgres.execute("UPDATE products SET name = 'Committed first' WHERE id = 4");
          awaitEqual(postgres, index);
          late.commit();
        }
        awaitEqual(postgres, index);

        stopSync();
        postgres.execute("DELETE FROM products WHERE id = 5");
        startSync(postgres);
        awaitEqual(postgres, index);

        postgres.kill();
        postgres.start();
        postgres.execute("UPDATE products SET tenant = 'c' WHERE id = 6");
        awaitEqual(postgres, index);

        server.close();
        postgres.execute("UPDATE products SET name = 'While it was down' WHERE id = 7");
        serve("first");
        awaitEqual(postgres, index);
        assertThat(loads()).as("each restart so far resumed").isOne();

        // The copy stands for a backup, which lacks the change that follows it.
        server.close();
        copy(folder.resolve("first"), folder.resolve("backup"));
        serve("first");
        postgres.execute("DELETE FROM products WHERE id = 8");
        awaitEqual(postgres, index);
        stopSync();
        server.close();
        serve("backup");
        startSync(postgres);
        awaitEqual(postgres, index);
        assertThat(index.get(EntryKey.ofId("1")).orElseThrow().weight()).isEqualTo(15);

        client.deleteIndex("products");
        awaitEqual(postgres, index);

        postgres.execute("TRUNCATE products; INSERT INTO products VALUES (1, 'Only one')");
        awaitEqual(postgres, index);
      }
    }
  }

  private void awaitEqual(Postgres postgres, Index index) {
    await()
        .pollInterval(Duration.ofMillis(50))
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptionsInstanceOf(PrefixException.class)
        .untilAsserted(
            () -> {
              assertThat(entries(index)).as(log.toString(UTF_8)).isEqualTo(rows(postgres));
              try (Connection connection = postgres.connect()) {
                assertThat(
                        connection.createStatement().executeQuery("TABLE prefixd_changes").next())
                    .isFalse();
              }
            });
  }

  private static Set<List<String>> entries(Index index) {
    try (Stream<Entry> all = index.search("")) {
      return all.map(
              e -> List.of(e.id(), e.term(), e.fields().getOrDefault("brand", ""), e.tags().get(0)))
          .collect(Collectors.toSet());
    }
  }

  private static Set<List<String>> rows(Postgres postgres) throws SQLException {
    Set<List<String>> all = new HashSet<>();
    try (Connection connection = postgres.connect()) {
      String query = "SELECT id, name, coalesce(brand, ''), 'tenant:' || tenant FROM products";
      ResultSet rows = connection.createStatement().executeQuery(query + " WHERE name IS NOT NULL");
      while (rows.next()) {
        all.add(
            List.of(rows.getString(1), rows.getString(2), rows.getString(3), rows.getString(4)));
      }
    }
    return all;
  }

  private long loads() {
    return log.toString(UTF_8).lines().filter(line -> line.startsWith("loaded")).count();
  }

  private void serve(String data) throws IOException {
    server = Server.on(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)).bind();
    port = server.port();
    server.open(Storage.inFolder(folder.resolve(data)));
    server.serve();
  }

  private String address() {
    return "127.0.0.1:" + port;
  }

  private void startSync(Postgres postgres) {
    sync =
        new Thread(
            () -> {
              try {
                PostgresSync.run(postgres.url(), address(), new PrintStream(log, true, UTF_8));
              } catch (InterruptedException e) {
                // That is how it is stopped.
              }
            });
    sync.start();
  }

  private void stopSync() throws InterruptedException {
    sync.interrupt();
    sync.join();
  }

  private static void copy(Path from, Path to) throws IOException {
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }
}
