package dev.prefixd.server.cli.write;

import com.google.common.primitives.Booleans;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.TagFilter;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import dev.prefixd.server.cli.common.TagOptions;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "delete",
    description = "Delete entries: one, or by prefix, by tag, or all.",
    footer = {
      "  prefixd delete Paris --id US-TX",
      "  prefixd delete --prefix spring",
      "  prefixd delete --tag tenant:acme",
      "  prefixd delete --all --index scratch"
    })
public final class DeleteCommand extends DataCommand {
  @Parameters(arity = "0..1", paramLabel = "TERM", description = Entries.TERM_HELP)
  @Nullable String term;

  @Option(names = "--id", paramLabel = "ID", description = "The entry's id, if it has one.")
  String id = "";

  @Option(names = "--prefix", paramLabel = "TEXT", description = "All that search finds for it.")
  @Nullable String prefix;

  @Option(names = "--all", description = "Every entry of the index.")
  boolean all;

  @Mixin TagOptions filter;
  @Spec CommandSpec command;

  @Override
  protected void run(PrefixClient client, Index index) {
    long deleted = delete(index);
    output.result("deleted " + deleted, "deleted", deleted, "revision", client.revision());
  }

  private long delete(Index index) {
    // A variable such as PREFIXD_TAG may be meant for another command, and must not delete.
    boolean byTag =
        Stream.of("--tag", "--any-tag", "--not-tag")
            .anyMatch(command.commandLine().getParseResult()::hasMatchedOption);
    int ways = Booleans.countTrue(term != null, prefix != null, byTag, all);
    if (ways > 1
        || (ways == 0 && !command.commandLine().getParseResult().hasMatchedOption("--id"))) {
      throw CommandFailure.usage("give exactly one of a term or --id, --prefix, tags and --all");
    }
    if (term != null || ways == 0) {
      return index.delete(Entries.key(term, id)) ? 1 : 0;
    }
    if (!id.isEmpty()) {
      throw CommandFailure.usage("--id goes with a term, not with --prefix, tags or --all");
    }
    if (byTag) {
      if (filter.tags.isEmpty() && filter.anyTags.isEmpty()) {
        throw CommandFailure.usage("--not-tag needs --tag or --any-tag beside it");
      }
      return index.deleteMatching(
          TagFilter.tags(filter.tags).withAnyTags(filter.anyTags).withNotTags(filter.notTags));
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
