package dev.prefixd.bench.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Lists;
import com.google.common.io.Resources;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.client.Entry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Stream;

/** A node with one index, in one segment. */
public final class OpenSearch implements AutoCloseable {
  private static final int BATCH = 5000;
  private static final Gson GSON = new Gson();

  /** Leaves out of each reply what prefixd does not send either. */
  private static final String SEARCH =
      "POST /names/_search?filter_path=hits.hits._source,suggest.*.options.text,suggest.*.options._score,_shards.failed";

  private final OpenSearchProcess process = new OpenSearchProcess();
  private final Queue<HttpConnection> idle = new ConcurrentLinkedQueue<>();

  /**
   * Starts a node whose documents each have a name, a weight and a completion field.
   *
   * @param definition the resource with the index's settings and mappings
   */
  public OpenSearch(String definition, Corpus corpus, Run run) throws IOException {
    this(definition, corpus.hits().map(OpenSearch::document).toList(), run);
  }

  /** Starts a node that is tuned to find records, for {@link #ids}. */
  public static OpenSearch ofRecords(List<Entry> entries, Run run) throws IOException {
    return new OpenSearch(
        "records-index.json", entries.stream().map(OpenSearch::document).toList(), run);
  }

  private OpenSearch(String definition, List<String> documents, Run run) throws IOException {
    run.note("OpenSearch: version " + OpenSearchProcess.VERSION + ".");
    send("GET /_cluster/health?wait_for_status=green", "");
    send("PUT /names", resource(definition));
    for (List<String> batch : Lists.partition(documents, BATCH)) {
      String lines =
          batch.stream().map(json -> "{\"index\":{}}\n" + json + "\n").collect(joining());
      JsonObject outcome = send("POST /names/_bulk?filter_path=errors,items.*.error", lines);
      if (outcome.get("errors").getAsBoolean()) {
        throw new BenchException(
            "OpenSearch refused a document: " + outcome.getAsJsonArray("items").get(0));
      }
    }
    send("POST /names/_refresh", "");
    send("POST /names/_forcemerge?max_num_segments=1", "");
    send("POST /names/_refresh", "");
    Agreement.same(
        "OpenSearch",
        "number of entries",
        documents.size(),
        send("GET /names/_count", "").get("count").getAsInt());
  }

  private static String document(Hit hit) {
    return "{\"name\":%1$s,\"weight\":%2$s,\"suggest\":{\"input\":%1$s,\"weight\":%2$s}}"
        .formatted(new JsonPrimitive(hit.term()), Corpus.spell(hit.weight()));
  }

  private static String document(Entry entry) {
    return GSON.toJson(
        Map.of(
            "id", entry.id(),
            "term", entry.term(),
            "others",
                Stream.concat(entry.aliases().stream(), entry.fields().values().stream()).toList(),
            // The query takes its logarithm.
            "weight", Math.max(0, entry.weight())));
  }

  /** A search of records, whose answer is the ids of the ten best. */
  public Function<String, List<String>> ids() throws IOException {
    return replies("records-query.json")
        .andThen(reply -> sources(reply).map(source -> source.get("id").getAsString()).toList());
  }

  /**
   * A search, whose answer is the hits and then the options of each suggester by name.
   *
   * @param template the resource with its body, where {@code "$typed"} stands for the text
   */
  public Function<String, List<Hit>> search(String template) throws IOException {
    return replies(template).andThen(OpenSearch::hits);
  }

  private Function<String, JsonObject> replies(String template) throws IOException {
    String body = JsonParser.parseString(resource(template)).toString();
    return typed -> send(SEARCH, body.replace("\"$typed\"", new JsonPrimitive(typed).toString()));
  }

  private static Stream<JsonObject> sources(JsonObject reply) {
    Agreement.same(
        "OpenSearch",
        "failed shards",
        0,
        reply.getAsJsonObject("_shards").get("failed").getAsInt());
    return reply.has("hits")
        ? reply.getAsJsonObject("hits").getAsJsonArray("hits").asList().stream()
            .map(hit -> hit.getAsJsonObject().getAsJsonObject("_source"))
        : Stream.empty();
  }

  private static List<Hit> hits(JsonObject reply) {
    List<Hit> hits = new ArrayList<>();
    sources(reply).forEach(source -> hits.add(hit(source, "name", "weight")));
    if (reply.has("suggest")) {
      for (JsonElement suggester :
          new TreeMap<>(reply.getAsJsonObject("suggest").asMap()).values()) {
        for (JsonElement option :
            suggester.getAsJsonArray().get(0).getAsJsonObject().getAsJsonArray("options")) {
          hits.add(hit(option.getAsJsonObject(), "text", "_score"));
        }
      }
    }
    return hits;
  }

  private static Hit hit(JsonObject fields, String term, String weight) {
    return new Hit(fields.get(term).getAsString(), fields.get(weight).getAsDouble());
  }

  /** Any thread may call. There are as many connections as there have been calls at once. */
  private JsonObject send(String request, String body) {
    HttpConnection connection = idle.poll();
    if (connection == null) {
      connection = new HttpConnection("OpenSearch", process.port());
    }
    String reply = connection.send(request, body);
    idle.add(connection);
    return JsonParser.parseString(reply).getAsJsonObject();
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(OpenSearch.class, name), UTF_8);
  }

  @Override
  public void close() throws IOException {
    try (process) {
      for (HttpConnection connection : idle) {
        connection.close();
      }
    }
  }
}
