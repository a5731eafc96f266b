package dev.prefixd.server.cli.admin;

import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexInfo;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.common.ClientCommand;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.ErrorReport;
import dev.prefixd.server.cli.common.IndexFlags;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Output;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "index",
    synopsisSubcommandLabel = "COMMAND",
    description = "Create, list, show, update, delete and compact indexes.",
    footer = {"  prefixd index create products --matching relevance", "  prefixd index list"},
    subcommands = {
      IndexCommand.Create.class,
      IndexCommand.ListAll.class,
      IndexCommand.Show.class,
      IndexCommand.Update.class,
      IndexCommand.Delete.class,
      IndexCommand.Compact.class
    })
public final class IndexCommand {
  private static final List<String> HEADINGS =
      List.of("NAME", "MATCHING", "INFIX", "ENTRIES", "BYTES", "PENDING");

  @Command(
      name = "create",
      description = "Create an empty index.",
      footer = {
        "  prefixd index create products --matching relevance --search-fields brand --identity id",
        "  prefixd index create tags --matching words --synonyms synonyms.txt",
        "  prefixd index create routes --matching exact"
      })
  static final class Create extends ClientCommand {
    @Parameters(paramLabel = "NAME", description = "Lower-case letters, digits, _ and -.")
    String name = "";

    @Mixin IndexFlags options;

    @Override
    protected void run(PrefixClient client) {
      try {
        Index index = client.createIndex(name, options.over(IndexOptions.defaults()));
        print(List.of(index.info()), output);
      } catch (PrefixException.InvalidArgument e) {
        throw CommandFailure.usage(ErrorReport.describe(e));
      }
    }
  }

  @Command(name = "list", description = "Describe every index.", footer = "  prefixd index list")
  static final class ListAll extends ClientCommand {
    @Override
    protected void run(PrefixClient client) {
      print(client.listIndexes(), output);
    }
  }

  @Command(
      name = "show",
      description =
          "Describe one index. With --json, its synonyms, search fields and identity too.",
      footer = "  prefixd index show products --json")
  static final class Show extends DataCommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: --index.")
    @Nullable String name;

    @Override
    protected void run(PrefixClient client, Index index) {
      print(List.of((name == null ? index : client.index(name)).info()), output);
    }
  }

  @Command(
      name = "update",
      description = {
        "Change an index's options in place, and wait for it.",
        "Options that no flag names stay as they are. Reads and writes go on."
      },
      footer = {
        "  prefixd index update default --matching words",
        "  prefixd index update products --synonyms synonyms.txt"
      })
  static final class Update extends DataCommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: --index.")
    @Nullable String name;

    @Mixin IndexFlags options;

    @Option(names = "--no-synonyms", description = "Remove all synonyms.")
    boolean noSynonyms;

    @Override
    protected void run(PrefixClient client, Index chosen) {
      boolean onlySynonyms =
          options.matching == null
              && options.infix == null
              && options.searchFields == null
              && options.identity == null;
      if (onlySynonyms && options.synonyms == null && !noSynonyms) {
        throw CommandFailure.usage(
            "give --matching, --infix, --search-fields, --identity, --synonyms or --no-synonyms");
      }
      if (options.synonyms != null && noSynonyms) {
        throw CommandFailure.usage("give --synonyms or --no-synonyms, not both");
      }
      Index index = name == null ? chosen : client.index(name);
      IndexOptions current = index.info().options();
      IndexOptions wanted = options.over(noSynonyms ? current.withSynonyms(List.of()) : current);
      if (options.matching == null && wanted.matching() != current.matching()) {
        throw CommandFailure.usage("--search-fields needs --matching relevance");
      }
      IndexInfo updated =
          onlySynonyms ? index.updateSynonyms(wanted.synonyms()) : index.update(wanted);
      print(List.of(updated), output);
    }
  }

  @Command(
      name = "delete",
      description = "Delete an index and its entries.",
      footer = "  prefixd index delete products")
  static final class Delete extends ClientCommand {
    @Parameters(paramLabel = "NAME", description = "Any index but default.")
    String name = "";

    @Override
    protected void run(PrefixClient client) {
      client.deleteIndex(name);
      output.result("deleted the index " + name, "name", name, "revision", client.revision());
    }
  }

  @Command(
      name = "compact",
      description = "Pack an index's pending changes now, and wait for it.",
      footer = "  prefixd index compact products")
  static final class Compact extends DataCommand {
    @Parameters(arity = "0..1", paramLabel = "NAME", description = "Default: --index.")
    @Nullable String name;

    @Override
    protected void run(PrefixClient client, Index index) {
      print(List.of((name == null ? index : client.index(name)).compact()), output);
    }
  }

  private static void print(List<IndexInfo> indexes, Output output) {
    if (!output.isJson()) {
      output.table(
          HEADINGS, indexes.stream().map(index -> List.copyOf(fields(index).values())).toList());
      return;
    }
    for (IndexInfo index : indexes) {
      Map<String, Object> fields = fields(index);
      if (!index.options().synonyms().isEmpty()) {
        fields.put("synonyms", index.options().synonyms());
      }
      if (!index.options().searchFields().isEmpty()) {
        fields.put("search_fields", index.options().searchFields());
      }
      if (index.options().identity() == Identity.ID) {
        fields.put("identity", IndexFlags.word(Identity.ID));
      }
      output.object(fields);
    }
  }

  private static Map<String, Object> fields(IndexInfo index) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("name", index.name());
    fields.put("matching", IndexFlags.word(index.options().matching()));
    fields.put("infix", IndexFlags.word(index.options().infix()));
    fields.put("entry_count", index.entryCount());
    fields.put("size_bytes", index.sizeBytes());
    fields.put("pending_changes", index.pendingChanges());
    return fields;
  }
}
