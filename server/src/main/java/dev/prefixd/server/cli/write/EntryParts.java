package dev.prefixd.server.cli.write;

import static dev.prefixd.server.model.Limits.MAX_PAYLOAD_BYTES;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.client.Location;
import dev.prefixd.server.cli.common.LocationValue;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that {@code put} and {@code update} share. */
final class EntryParts {
  @Option(names = "--payload", paramLabel = "TEXT", description = "Stored and returned.")
  @Nullable String payload;

  @Option(names = "--payload-file", paramLabel = "FILE", description = "The payload's bytes.")
  @Nullable Path payloadFile;

  @Option(names = "--field", paramLabel = "NAME=TEXT", description = "A named text. Repeatable.")
  Map<String, String> fields = new LinkedHashMap<>();

  @Option(
      names = "--location",
      paramLabel = "LAT,LON",
      converter = LocationValue.class,
      description = "Where it is, in degrees.")
  @Nullable Location location;

  /** Null if neither flag gives one. */
  byte @Nullable [] payload() throws IOException {
    if (payloadFile == null) {
      return payload == null ? null : payload.getBytes(UTF_8);
    }
    if (payload != null) {
      throw CommandFailure.usage("give --payload or --payload-file, not both");
    }
    try (InputStream in = Files.newInputStream(payloadFile)) {
      byte[] bytes = in.readNBytes(MAX_PAYLOAD_BYTES + 1);
      if (bytes.length > MAX_PAYLOAD_BYTES) {
        throw new CommandFailure(
            payloadFile + " is larger than a payload's limit of " + MAX_PAYLOAD_BYTES + " bytes");
      }
      return bytes;
    }
  }
}
