package dev.prefixd.server.cli.write;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PutResult;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.WeightValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "put",
    description = "Create an entry, or replace all of it.",
    footer = {
      "  prefixd put Lyon 520000",
      "  prefixd put Köln --weight 1100000 --id DE --tag DE --alias Cologne",
      "  prefixd put Oslo --field country=Norway --location 59.91,10.75",
      "  prefixd put logo --payload-file logo.png"
    })
public final class PutCommand extends DataCommand {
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

  @Option(names = "--tag", paramLabel = "TAG", description = "A label to filter by. Repeatable.")
  List<String> tags = new ArrayList<>();

  @Option(names = "--alias", paramLabel = "TEXT", description = "Another name. Repeatable.")
  List<String> aliases = new ArrayList<>();

  @Mixin EntryParts parts;

  @Option(names = "--keep-weights", description = "If the entry exists, leave it its weight.")
  boolean keepWeights;

  @Override
  protected void run(PrefixClient client, Index index) throws IOException {
    Entry entry =
        Entry.of(term, weight != null ? weight : weightFlag)
            .withId(id)
            .withTags(tags)
            .withAliases(aliases)
            .withFields(parts.fields);
    byte[] payload = parts.payload();
    entry = payload == null ? entry : entry.withPayload(payload);
    entry = parts.location == null ? entry : entry.withLocation(parts.location);
    PutResult result = index.withKeepWeights(keepWeights).put(entry);
    output.result(
        result.created() > 0 ? "created" : "replaced",
        "created",
        result.created(),
        "replaced",
        result.replaced(),
        "revision",
        result.revision());
  }
}
