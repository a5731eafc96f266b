package dev.prefixd.server.cli.common;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.collect.ImmutableMap;
import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Index;
import dev.prefixd.client.Results;
import dev.prefixd.client.SearchQuery;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Output;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How commands name and print entries. */
public final class Entries {
  public static final String TERM_HELP =
      "Exactly as it was put. An index with --identity id needs only --id.";

  private static final int SIMILAR_SHOWN = 3;

  private Entries() {}

  public static EntryKey key(@Nullable String term, String id) {
    if (term == null && id.isEmpty()) {
      throw CommandFailure.usage("give a TERM, or --id in an index with --identity id");
    }
    return term == null ? EntryKey.ofId(id) : EntryKey.of(term, id);
  }

  /** Says that a key names no entry, and which entries have a term like its own. */
  public static CommandFailure missing(Index index, EntryKey key) {
    List<String> names = List.of();
    if (!key.term().isEmpty()) {
      try (Stream<Entry> similar =
          index.search(SearchQuery.whole(key.term()).withLimit(SIMILAR_SHOWN))) {
        names = similar.map(entry -> describe(entry.key())).toList();
      }
    }
    return new CommandFailure(
        "there is no entry "
            + describe(key)
            + (names.isEmpty() ? "" : "; there is " + String.join(", ", names)));
  }

  /** Prints the term, the weight and any id with tabs between, or with --json every field. */
  public static void print(Entry entry, Output output) {
    if (output.isJson()) {
      output.object(fields(entry));
    } else if (entry.id().isEmpty()) {
      output.row(entry.term(), entry.weight());
    } else {
      output.row(entry.term(), entry.weight(), entry.id());
    }
  }

  /** The form that import reads back to the same entry. Empty fields are left out. */
  public static Map<String, Object> fields(Entry entry) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("term", entry.term());
    if (!entry.id().isEmpty()) {
      fields.put("id", entry.id());
    }
    fields.put("weight", entry.weight());
    byte[] payload = entry.payload();
    if (!Utf8.isWellFormed(payload)) {
      fields.put("payload_base64", Base64.getEncoder().encodeToString(payload));
    } else if (payload.length > 0) {
      fields.put("payload", new String(payload, UTF_8));
    }
    if (!entry.tags().isEmpty()) {
      fields.put("tags", entry.tags());
    }
    if (!entry.aliases().isEmpty()) {
      fields.put("aliases", entry.aliases());
    }
    if (!entry.fields().isEmpty()) {
      fields.put("fields", entry.fields());
    }
    entry
        .location()
        .ifPresent(
            at ->
                fields.put(
                    "location",
                    ImmutableMap.of("latitude", at.latitude(), "longitude", at.longitude())));
    return fields;
  }

  public static void noteIfTruncated(Results<?> results, Output output) {
    if (results.truncated()) {
      output.note("prefixd: the last results were left out to keep the answer under 4 MiB");
    }
  }

  /** Such as: "Paris" with id "FR". */
  private static String describe(EntryKey key) {
    String term = key.term().isEmpty() ? "" : '"' + key.term() + "\" ";
    return (term + (key.id().isEmpty() ? "" : "with id \"" + key.id() + '"')).strip();
  }
}
