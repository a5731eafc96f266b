package dev.prefixd.bench.corpus;

import com.google.gson.Gson;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.client.Entry;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Records as flat JSON objects, which the peers and {@code prefixd import} all read. */
public final class Documents {
  /** Keeps the name of a field from meeting a key such as {@code term}. */
  private static final String FIELD_PREFIX = "field_";

  private static final Gson GSON = new Gson();

  private Documents() {}

  public static String key(String field) {
    return FIELD_PREFIX + field;
  }

  /** Has a {@code number} as well as an id, because Meilisearch allows few characters in a key. */
  public static String json(int number, Entry entry) {
    Map<String, Object> document = new LinkedHashMap<>();
    document.put("number", number);
    document.put("id", entry.id());
    document.put("term", entry.term());
    document.put("weight", entry.weight());
    document.put("aliases", entry.aliases());
    entry.fields().forEach((name, value) -> document.put(key(name), value));
    document.put("tags", entry.tags());
    document.put("payload", entry.payloadText());
    return GSON.toJson(document);
  }

  /** Writes a line for each record. */
  public static Path write(Path file, int count, IntFunction<Entry> records) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int number = 0; number < count; number++) {
        out.append(json(number, records.apply(number))).append('\n');
      }
    }
    return Folders.synced(file);
  }
}
