package dev.prefixd.bench.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.io.Resources;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Run;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/** A node with one index, whose documents each have a name, a weight and a completion field. */
final class OpenSearch implements AutoCloseable {
  private static final int BATCH = 5000;

  /** Leaves out of each reply what prefixd does not send either. */
  private static final String SEARCH =
      "POST /names/_search?filter_path=hits.hits._source,suggest.*.options.text,suggest.*.options._score,_shards.failed";

  private final OpenSearchProcess process = new OpenSearchProcess();
  private final Queue<HttpConnection> idle = new ConcurrentLinkedQueue<>();

  /**
   * Starts a node, and indexes the corpus into one segment.
   *
   * @param definition the resource with the index's settings and mappings
   */
  OpenSearch(String definition, Corpus corpus, Run run) throws IOException {
    run.note("OpenSearch: version " + OpenSearchProcess.VERSION + ".");
    send("GET /_cluster/health?wait_for_status=green", "");
    send("PUT /names", resource(definition));
    for (int from = 0; from < corpus.size(); from += BATCH) {
      String lines =
          corpus.range(from, from + BATCH).hits().map(OpenSearch::document).collect(joining());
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
        corpus.size(),
        send("GET /names/_count", "").get("count").getAsInt());
  }

  private static String document(Hit hit) {
    return "{\"index\":{}}\n{\"name\":%1$s,\"weight\":%2$s,\"suggest\":{\"input\":%1$s,\"weight\":%2$s}}\n"
        .formatted(new JsonPrimitive(hit.term()), Corpus.spell(hit.weight()));
  }

  /**
   * A search, whose answer is the hits and then the options of each suggester by name.
   *
   * @param template the resource with its body, where {@code "$typed"} stands for the text
   */
  Function<String, List<Hit>> search(String template) throws IOException {
    String body = JsonParser.parseString(resource(template)).toString();
    return typed ->
        hits(send(SEARCH, body.replace("\"$typed\"", new JsonPrimitive(typed).toString())));
  }

  private static List<Hit> hits(JsonObject reply) {
    Agreement.same(
        "OpenSearch",
        "failed shards",
        0,
        reply.getAsJsonObject("_shards").get("failed").getAsInt());
    List<Hit> hits = new ArrayList<>();
    if (reply.has("hits")) {
      for (JsonElement hit : reply.getAsJsonObject("hits").getAsJsonArray("hits")) {
        hits.add(hit(hit.getAsJsonObject().getAsJsonObject("_source"), "name", "weight"));
      }
    }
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
    try {
      HttpConnection connection = idle.poll();
      if (connection == null) {
        connection = new HttpConnection(process.port());
      }
      JsonObject reply = connection.send(request, body);
      idle.add(connection);
      return reply;
    } catch (IOException e) {
      throw new BenchException("OpenSearch did not answer " + request + ": " + e.getMessage(), e);
    }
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
