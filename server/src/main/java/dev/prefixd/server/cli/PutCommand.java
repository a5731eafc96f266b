package dev.prefixd.server.cli;

import static dev.prefixd.server.model.Limits.MAX_PAYLOAD_BYTES;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PutResult;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "put",
    description = "Create an entry, or replace all of it.",
    footer = {
      "  prefixd put Lyon 520000",
      "  prefixd put Köln --weight 1100000 --id DE --tag DE --alias Cologne",
      "  prefixd put logo --payload-file logo.png"
    })
final class PutCommand extends DataCommand {
  @Parameters(index = "0", paramLabel = "TERM", description = "Any text.")
  String term = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "WEIGHT",
      converter = WeightValue.class,
      description = "Higher ranks first. Default: --weight, or 0.")
  @Nullable Double weight;

  @Option(
      names = "--weight",
      paramLabel = "NUMBER",
      converter = WeightValue.class,
      description = "The weight, as a flag.")
  double weightFlag;

  @Option(names = "--id", paramLabel = "ID", description = "Tells apart entries with one term.")
  String id = "";

  @Option(names = "--payload", paramLabel = "TEXT", description = "Stored and returned.")
  @Nullable String payload;

  @Option(names = "--payload-file", paramLabel = "FILE", description = "The payload's bytes.")
  @Nullable Path payloadFile;

  @Option(names = "--tag", paramLabel = "TAG", description = "A label to filter by. Repeatable.")
  List<String> tags = new ArrayList<>();

  @Option(names = "--alias", paramLabel = "TEXT", description = "Another name. Repeatable.")
  List<String> aliases = new ArrayList<>();

  @Override
  void run(PrefixClient client, Index index) throws IOException {
    Entry entry =
        Entry.of(term, weight != null ? weight : weightFlag)
            .withId(id)
            .withTags(tags)
            .withAliases(aliases);
    PutResult result = index.put(withPayload(entry));
    output.result(
        result.created() > 0 ? "created" : "replaced",
        "created",
        result.created(),
        "replaced",
        result.replaced(),
        "revision",
        result.revision());
  }

  private Entry withPayload(Entry entry) throws IOException {
    if (payloadFile == null) {
      return payload == null ? entry : entry.withPayload(payload);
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
      return entry.withPayload(bytes);
    }
  }
}
