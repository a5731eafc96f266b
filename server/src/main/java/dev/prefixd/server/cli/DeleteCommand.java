package dev.prefixd.server.cli;

import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.shell.CommandFailure;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "delete",
    description = "Delete entries: by term, by prefix, or all.",
    footer = {
      "  prefixd delete Paris --id US-TX",
      "  prefixd delete --prefix spring",
      "  prefixd delete --all --index scratch"
    })
final class DeleteCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "TERM", description = "Exactly as it was put.")
  @Nullable String term;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Option(names = "--prefix", paramLabel = "TEXT", description = "All that search finds for it.")
  @Nullable String prefix;

  @Option(names = "--all", description = "Every entry of the index.")
  boolean all;

  @Override
  void run(PrefixClient client, Index index) {
    long deleted = delete(index);
    output.result("deleted " + deleted, "deleted", deleted, "revision", client.revision());
  }

  private long delete(Index index) {
    if ((term != null ? 1 : 0) + (prefix != null ? 1 : 0) + (all ? 1 : 0) != 1) {
      throw CommandFailure.usage("give exactly one of a term, --prefix and --all");
    }
    if (term != null) {
      return index.delete(EntryKey.of(term, id)) ? 1 : 0;
    }
    if (!id.isEmpty()) {
      throw CommandFailure.usage("--id goes with a term, not with --prefix or --all");
    }
    if (prefix == null) {
      return index.clear();
    }
    if (prefix.isEmpty()) {
      throw CommandFailure.usage("--prefix is empty; to delete every entry, pass --all instead");
    }
    return index.deletePrefix(prefix);
  }
}
