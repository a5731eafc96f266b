package dev.prefixd.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Results;
import dev.prefixd.server.cli.shell.Output;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;

/** How commands print entries. */
final class Entries {
  private Entries() {}

  /** Prints the term, the weight and any id with tabs between, or with --json every field. */
  static void print(Entry entry, Output output) {
    if (output.isJson()) {
      output.object(fields(entry));
    } else if (entry.id().isEmpty()) {
      output.row(entry.term(), entry.weight());
    } else {
      output.row(entry.term(), entry.weight(), entry.id());
    }
  }

  /** The form that import reads back to the same entry. Empty fields are left out. */
  static Map<String, Object> fields(Entry entry) {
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
    return fields;
  }

  static void noteIfTruncated(Results<?> results, Output output) {
    if (results.truncated()) {
      output.note("prefixd: the last results were left out to keep the answer under 4 MiB");
    }
  }

  /** Such as: "Paris" with id "FR". */
  static String describe(String term, String id) {
    return '"' + term + '"' + (id.isEmpty() ? "" : " with id \"" + id + '"');
  }
}
