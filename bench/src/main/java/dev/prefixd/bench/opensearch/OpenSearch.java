package dev.prefixd.bench.opensearch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Documents;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.client.Entry;
import java.io.IOException;
import java.util.List;

/** A node that is tuned to find records, with one index in one segment. For one thread. */
public final class OpenSearch implements AutoCloseable {
  public static final Contender PEER = Contender.peer("OpenSearch, tuned");

  private static final int BATCH = 5000;

  /** Leaves out of each reply what prefixd does not send either. */
  private static final String SEARCH =
      "POST /records/_search?filter_path=hits.hits._source,hits.hits._score,hits.hits.highlight,_shards.failed";

  private final OpenSearchProcess process = new OpenSearchProcess();
  private final HttpConnection connection = new HttpConnection("OpenSearch", process.port());

  /** The body of a search, in which {@code "$typed"} stands for the text. */
  private final String query = parse(resource("query.json")).toString();

  public OpenSearch(List<Entry> entries, Run run) throws IOException {
    run.note("OpenSearch: version " + OpenSearchProcess.VERSION + ".");
    send("GET /_cluster/health?wait_for_status=green", "");
    send("PUT /records", resource("index.json"));
    for (int from = 0; from < entries.size(); from += BATCH) {
      add(entries, from, Math.min(entries.size(), from + BATCH));
    }
    send("POST /records/_refresh", "");
    send("POST /records/_forcemerge?max_num_segments=1", "");
    send("POST /records/_refresh", "");
    Agreement.same(
        "OpenSearch",
        "number of entries",
        entries.size(),
        send("GET /records/_count", "").get("count").getAsInt());
    Agreement.same(
        "OpenSearch",
        "whether it highlights",
        true,
        entries.stream()
            .limit(Agreement.TOP)
            .anyMatch(entry -> search(entry.term()).contains("<em>")));
  }

  private void add(List<Entry> entries, int from, int to) {
    StringBuilder lines = new StringBuilder();
    for (int number = from; number < to; number++) {
      Entry entry = entries.get(number);
      // The query takes the weight's logarithm.
      String document = Documents.json(number, entry.withWeight(Math.max(0, entry.weight())));
      lines.append("{\"index\":{}}\n").append(document).append('\n');
    }
    JsonObject outcome =
        send("POST /records/_bulk?filter_path=errors,items.*.error", lines.toString());
    if (outcome.get("errors").getAsBoolean()) {
      throw new BenchException(
          "OpenSearch refused a document: " + outcome.getAsJsonArray("items").get(0));
    }
  }

  /** The ten best records, whole and with their matches highlighted, as JSON. */
  public String search(String typed) {
    return connection.send(
        SEARCH, query.replace("\"$typed\"", new JsonPrimitive(typed).toString()));
  }

  /** The ids of the ten best records. */
  public List<String> ids(String typed) {
    return idsIn(search(typed));
  }

  public static List<String> idsIn(String answer) {
    JsonObject reply = parse(answer);
    Agreement.same(
        "OpenSearch",
        "failed shards",
        0,
        reply.getAsJsonObject("_shards").get("failed").getAsInt());
    return reply.has("hits")
        ? reply.getAsJsonObject("hits").getAsJsonArray("hits").asList().stream()
            .map(hit -> hit.getAsJsonObject().getAsJsonObject("_source").get("id").getAsString())
            .toList()
        : List.of();
  }

  public Usage usage() {
    return process.usage();
  }

  private JsonObject send(String request, String body) {
    return parse(connection.send(request, body));
  }

  private static JsonObject parse(String json) {
    return JsonParser.parseString(json).getAsJsonObject();
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(OpenSearch.class, name), UTF_8);
  }

  @Override
  public void close() throws IOException {
    try (process) {
      connection.close();
    }
  }
}
