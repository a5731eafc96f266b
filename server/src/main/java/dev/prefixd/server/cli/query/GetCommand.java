package dev.prefixd.server.cli.query;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "get",
    description = "Show every part of one entry. Fails if there is none.",
    footer = {"  prefixd get Paris --id FR", "  prefixd get --json -- -ism"})
public final class GetCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "TERM", description = Entries.TERM_HELP)
  @Nullable String term;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Override
  protected void run(PrefixClient client, Index index) {
    EntryKey key = Entries.key(term, id);
    Entry entry = index.get(key).orElseThrow(() -> Entries.missing(index, key));
    Map<String, Object> parts = Entries.fields(entry);
    if (output.isJson()) {
      output.object(parts);
      return;
    }
    parts.forEach(
        (name, value) -> {
          if (value instanceof Map<?, ?> members) {
            members.forEach((member, text) -> output.row(name + "." + member, text));
          } else if (value instanceof List<?> items) {
            items.forEach(item -> output.row(name, item));
          } else {
            output.row(name, value);
          }
        });
  }
}
