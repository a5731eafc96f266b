package dev.prefixd.server.cli;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "get",
    description = "Show every field of one entry. Fails if there is none.",
    footer = {"  prefixd get Paris --id FR", "  prefixd get --json -- -ism"})
final class GetCommand extends DataCommand {
  private static final int SIMILAR_SHOWN = 3;

  @Parameters(paramLabel = "TERM", description = "Exactly as it was put.")
  String term = "";

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Override
  void run(PrefixClient client, Index index) {
    Map<String, Object> fields =
        Entries.fields(index.get(EntryKey.of(term, id)).orElseThrow(() -> missing(index)));
    if (output.isJson()) {
      output.object(fields);
      return;
    }
    fields.forEach(
        (name, value) -> {
          for (Object item : value instanceof List<?> items ? items : List.of(value)) {
            output.row(name, item);
          }
        });
  }

  private CommandFailure missing(Index index) {
    try (Stream<Entry> similar = index.search(SearchQuery.whole(term).withLimit(SIMILAR_SHOWN))) {
      List<String> names = similar.map(e -> Entries.describe(e.term(), e.id())).toList();
      return new CommandFailure(
          "there is no entry "
              + Entries.describe(term, id)
              + (names.isEmpty() ? "" : "; there is " + String.join(", ", names)));
    }
  }
}
