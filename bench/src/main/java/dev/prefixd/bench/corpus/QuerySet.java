package dev.prefixd.bench.corpus;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.client.Entry;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.zip.GZIPInputStream;

/** Entries, and queries that people wrote for them with the answers that were judged right. */
public record QuerySet(String name, List<Entry> entries, List<Query> queries) {
  /**
   * A query and its judgments.
   *
   * @param good the ids of the right entries
   * @param gains what each id is worth, for nDCG
   */
  public record Query(String text, Set<String> good, Map<String, Double> gains) {}

  /** Reads a folder's {@code entries.jsonl.gz} and {@code queries.jsonl.gz}. */
  public static QuerySet read(Path folder) throws IOException {
    return new QuerySet(
        String.valueOf(folder.getFileName()),
        lines(folder.resolve("entries.jsonl.gz"), QuerySet::entry),
        lines(folder.resolve("queries.jsonl.gz"), QuerySet::query));
  }

  /** The first entries and queries, for a smoke run. */
  public QuerySet first(int entryCount, int queryCount) {
    return new QuerySet(
        name,
        entries.stream().limit(entryCount).toList(),
        queries.stream().limit(queryCount).toList());
  }

  /** Its size, as a note below a table. */
  public String describe() {
    return String.format(
        Locale.ROOT, "%s: %,d entries and %,d queries.", name, entries.size(), queries.size());
  }

  private static <T> List<T> lines(Path file, Function<JsonObject, T> parse) throws IOException {
    if (!Files.isRegularFile(file)) {
      throw new BenchException(file + " is missing, so its folder is not a set of queries");
    }
    List<T> items = new ArrayList<>();
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(new GZIPInputStream(Files.newInputStream(file)), UTF_8))) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        items.add(parse.apply(JsonParser.parseString(line).getAsJsonObject()));
      }
    } catch (RuntimeException e) {
      throw new BenchException(file + ", line " + (items.size() + 1) + ": " + e.getMessage(), e);
    }
    if (items.isEmpty()) {
      throw new BenchException(file + " is empty");
    }
    return items;
  }

  private static Entry entry(JsonObject line) {
    Entry entry =
        Entry.of(required(line, "term").getAsString()).withId(required(line, "id").getAsString());
    if (line.has("weight")) {
      entry = entry.withWeight(line.get("weight").getAsDouble());
    }
    if (line.has("aliases")) {
      entry = entry.withAliases(texts(line.get("aliases")));
    }
    if (line.has("fields")) {
      entry = entry.withFields(values(line.get("fields"), JsonElement::getAsString));
    }
    return entry;
  }

  private static Query query(JsonObject line) {
    return new Query(
        required(line, "text").getAsString(),
        Set.copyOf(texts(required(line, "good"))),
        values(required(line, "gains"), JsonElement::getAsDouble));
  }

  private static JsonElement required(JsonObject line, String name) {
    if (!line.has(name)) {
      throw new JsonParseException("\"" + name + "\" is missing");
    }
    return line.get(name);
  }

  private static List<String> texts(JsonElement array) {
    return array.getAsJsonArray().asList().stream().map(JsonElement::getAsString).toList();
  }

  private static <T> Map<String, T> values(JsonElement object, Function<JsonElement, T> value) {
    Map<String, T> values = new LinkedHashMap<>();
    object.getAsJsonObject().asMap().forEach((name, json) -> values.put(name, value.apply(json)));
    return values;
  }
}
