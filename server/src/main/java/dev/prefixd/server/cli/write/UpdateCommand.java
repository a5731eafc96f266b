package dev.prefixd.server.cli.write;

import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.common.WeightValue;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "update",
    description = "Change parts of an entry, and keep the rest. Fails if there is none.",
    footer = {
      "  prefixd update Paris --id FR --add-alias Lutetia",
      "  prefixd update --id 42 --rename 'Oak table' --field price=120 --remove-tag sale"
    })
public final class UpdateCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "TERM", description = Entries.TERM_HELP)
  @Nullable String term;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Option(names = "--rename", paramLabel = "TERM", description = "The new term.")
  @Nullable String newTerm;

  @Option(
      names = "--weight",
      paramLabel = "NUMBER",
      converter = WeightValue.class,
      description = "The new weight.")
  @Nullable Double weight;

  @Option(
      names = "--delta",
      paramLabel = "NUMBER",
      converter = WeightValue.class,
      description = "Add this to the weight.")
  @Nullable Double delta;

  @Mixin EntryParts parts;

  @Option(names = "--remove-location", description = "Remove the location.")
  boolean removeLocation;

  @Option(names = "--remove-field", paramLabel = "NAME", description = "Repeatable.")
  List<String> removeFields = new ArrayList<>();

  @Option(names = "--add-tag", paramLabel = "TAG", description = "Repeatable.")
  List<String> addTags = new ArrayList<>();

  @Option(names = "--remove-tag", paramLabel = "TAG", description = "Repeatable.")
  List<String> removeTags = new ArrayList<>();

  @Option(names = "--add-alias", paramLabel = "TEXT", description = "Repeatable.")
  List<String> addAliases = new ArrayList<>();

  @Option(names = "--remove-alias", paramLabel = "TEXT", description = "Repeatable.")
  List<String> removeAliases = new ArrayList<>();

  @Override
  protected void run(PrefixClient client, Index index) throws IOException {
    EntryKey key = Entries.key(term, id);
    EntryUpdate update = changes(key);
    if (delta == null && update.equals(EntryUpdate.of(key))) {
      throw CommandFailure.usage("give a change, such as --rename, --field or --add-tag");
    }
    if (!index.update(update)) {
      throw Entries.missing(index, key);
    }
    output.result("updated", "updated", 1, "revision", client.revision());
  }

  private EntryUpdate changes(EntryKey key) throws IOException {
    if (removeLocation && parts.location != null) {
      throw CommandFailure.usage("give --location or --remove-location, not both");
    }
    EntryUpdate update =
        EntryUpdate.of(key)
            .withFields(parts.fields)
            .withFieldsRemoved(removeFields)
            .withTagsAdded(addTags)
            .withTagsRemoved(removeTags)
            .withAliasesAdded(addAliases)
            .withAliasesRemoved(removeAliases);
    byte[] payload = parts.payload();
    update = newTerm == null ? update : update.withTerm(newTerm);
    update = weight == null ? update : update.withWeight(weight);
    update = delta == null ? update : update.withDelta(delta);
    update = payload == null ? update : update.withPayload(payload);
    update = parts.location == null ? update : update.withLocation(parts.location);
    return removeLocation ? update.withLocationRemoved() : update;
  }
}
