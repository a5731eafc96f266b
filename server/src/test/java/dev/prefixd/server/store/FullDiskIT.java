package dev.prefixd.server.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Really fills the file system at {@code -Dsmall.disk}, which must be an empty one of its own. */
@EnabledIfSystemProperty(named = "small.disk", matches = ".+")
class FullDiskIT {
  private static List<Entry> entries(String stem, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Entry.of(stem + i).withPayload(new byte[1000]))
        .toList();
  }

  @Test
  void readsGoOnAndWritesResume() throws IOException {
    Path disk = Path.of(System.getProperty("small.disk"));
    assertThat(Files.getFileStore(disk).getTotalSpace()).isBetween(16L << 20, 256L << 20);
    assertThat(disk).isEmptyDirectory();
    String data = disk.resolve("data").toString();
    Path ballast = disk.resolve("ballast");

    try (ServerProcess server = Jar.prefixd().serve("--data", data);
        PrefixClient client = PrefixClient.connect(server.address())) {
      Index index = client.defaultIndex();
      index.load(entries("loaded", 2000));
      index.put("put", 1);
      fill(ballast);
      assertNoSpace(() -> index.putAll(entries("refused", 10)));
      assertNoSpace(() -> index.load(entries("refused", 2000)));
      assertNoSpace(index::compact);
      assertThat(index.count("")).isEqualTo(2001);
    }
    try (ServerProcess server = Jar.prefixd().serve("--data", data);
        PrefixClient client = PrefixClient.connect(server.address())) {
      Index index = client.defaultIndex();
      assertThat(index.count("")).isEqualTo(2001);
      assertNoSpace(() -> index.putAll(entries("refused", 10)));
      Files.delete(ballast);
      index.putAll(entries("resumed", 10));
      assertThat(index.compact().entryCount()).isEqualTo(2011);
      assertThat(server.stop()).isZero();
    }
  }

  private static void fill(Path ballast) {
    assertThatThrownBy(
            () -> {
              try (OutputStream out = Files.newOutputStream(ballast)) {
                while (true) {
                  out.write(new byte[4096]);
                }
              }
            })
        .isInstanceOf(IOException.class);
  }

  private static void assertNoSpace(ThrowingCallable write) {
    assertThatThrownBy(write)
        .isInstanceOf(PrefixException.ResourceExhausted.class)
        .hasMessageContaining("No space left on device");
  }
}
