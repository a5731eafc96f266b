package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class PackedLayoutIT {
  @Test
  void theWorkedExampleIsWhatTheWriterWrites() throws IOException {
    Path page = Path.of(System.getProperty("prefixd.root"), "docs/internals/formats.md");
    String documented =
        Files.readAllLines(page).stream()
            .dropWhile(line -> !line.equals("```packed"))
            .skip(1)
            .takeWhile(line -> !line.equals("```"))
            .map(line -> line.substring(0, line.indexOf("  ")).replace(" ", ""))
            .collect(Collectors.joining());
    ByteArrayOutputStream written = new ByteArrayOutputStream();

    try (Catalog catalog = Catalog.inMemory();
        BaseBuilder builder = catalog.newBase(IndexOptions.DEFAULT)) {
      builder.add(Entry.of("tea", 3));
      builder.add(Entry.of("team", 9));
      builder.add(Entry.of("ten", 5));
      builder.finish().blob().bytes().writeTo(written, 0, 16);
    }

    assertThat(HexFormat.of().formatHex(written.toByteArray())).isEqualTo(documented);
  }
}
