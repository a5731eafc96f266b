package dev.prefixd.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** An index of more than 2 GiB in a heap of 256 MiB. It needs 8 GB in the temporary folder. */
@EnabledIfSystemProperty(named = "large", matches = "true")
class LargeIndexIT {
  private static final int ENTRIES = 36_000;
  private static final int SHUFFLING_STEP = 7919;
  private static final Jar PREFIXD = Jar.prefixd().jvm("-Xmx256m");

  private static Entry entry(int number) {
    byte[] payload = new byte[1 << 16];
    new SplittableRandom(number).nextBytes(payload);
    return Entry.of("term" + (100_000 + number), number).withPayload(payload);
  }

  @Test
  void loadsRestartsCompactsAndRestores(@TempDir Path temp) {
    String data = temp.resolve("data").toString();
    String backup = temp.resolve("backup").toString();
    try (ServerProcess server = PREFIXD.serve("--data", data);
        PrefixClient client = connect(server)) {
      Index index = client.defaultIndex();
      index.load(
          () ->
              IntStream.range(1, ENTRIES)
                  .mapToObj(i -> entry(i * SHUFFLING_STEP % ENTRIES))
                  .iterator());
      index.put(entry(0));
      assertThat(index.info().sizeBytes()).isGreaterThan(1L << 31);
    }
    try (ServerProcess server = PREFIXD.serve("--data", data);
        PrefixClient client = connect(server)) {
      assertThat(client.defaultIndex().compact().pendingChanges()).isZero();
      server.run("backup", backup).succeeded();
      assertThat(server.stop()).isZero();
    }
    String restored = temp.resolve("restored").toString();
    PREFIXD.run("restore", backup, "--data", restored).succeeded();
    try (ServerProcess server = PREFIXD.serve("--data", restored);
        PrefixClient client = connect(server)) {
      check(client.defaultIndex());
    }
  }

  private static PrefixClient connect(ServerProcess server) {
    return PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(10)).build();
  }

  private static void check(Index index) {
    assertThat(index.count("term")).isEqualTo(ENTRIES);
    assertThat(index.suggest("term").get(0).entry()).isEqualTo(entry(ENTRIES - 1));
    try (Stream<Entry> all = index.search("")) {
      Iterator<Entry> found = all.iterator();
      for (int i = 0; i < ENTRIES; i++) {
        assertThat(found.next()).isEqualTo(entry(i));
      }
      assertThat(found).isExhausted();
    }
  }
}
