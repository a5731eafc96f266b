package dev.prefixd.bench.meilisearch;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.client.Entry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Meilisearch on loopback with one index of records. For one thread. */
public final class Meilisearch implements AutoCloseable {
  public static final Contender PEER = Contender.peer("Meilisearch");

  private static final String VERSION = "1.5.1";
  private static final Gson GSON = new Gson();

  private final int port = Loopback.freePort();
  private final Child child;
  private final HttpConnection connection = new HttpConnection("Meilisearch", port);

  /** Starts a server with no index. */
  public Meilisearch(Run run) throws IOException {
    run.note("Meilisearch: version " + VERSION + ", which is an old release.");
    Path folder = Files.createDirectory(run.scratch().resolve("meilisearch"));
    ProcessBuilder command =
        new ProcessBuilder(
                Packages.conda("meilisearch", VERSION).toString(),
                "--no-analytics",
                "--http-addr=" + Loopback.address(port),
                "--http-payload-size-limit=2GB",
                // By default it logs each request, which prefixd does not.
                "--log-level=WARN")
            .directory(folder.toFile());
    command.environment().keySet().removeIf(variable -> variable.startsWith("MEILI_"));
    child = Child.start("Meilisearch", command, folder.resolve("log"));
    child.await(() -> Loopback.isListening(port));
  }

  /** Indexes the entries. The ranking rules are the default ones, and then the weight. */
  public void load(List<Entry> entries) {
    List<String> searched = new ArrayList<>(List.of("term", "aliases"));
    Records.fieldNames(entries).forEach(name -> searched.add("fields." + name));
    List<String> rules =
        List.of("words", "typo", "proximity", "attribute", "sort", "exactness", "weight:desc");
    finish(
        "PATCH /indexes/records/settings",
        Map.of("searchableAttributes", searched, "rankingRules", rules));
    finish(
        "POST /indexes/records/documents?primaryKey=number",
        IntStream.range(0, entries.size()).mapToObj(i -> document(i, entries.get(i))).toList());
    Agreement.same(
        "Meilisearch",
        "number of entries",
        entries.size(),
        parse(connection.send("GET /indexes/records/stats", ""))
            .get("numberOfDocuments")
            .getAsInt());
  }

  /** The key is a number, because Meilisearch allows few characters in one. */
  private static Map<String, Object> document(int number, Entry entry) {
    return Map.of(
        "number", number,
        "id", entry.id(),
        "term", entry.term(),
        "weight", entry.weight(),
        "aliases", entry.aliases(),
        "fields", entry.fields(),
        "tags", entry.tags(),
        "payload", entry.payloadText());
  }

  /** Starts a task and waits for it. */
  private void finish(String request, Object body) {
    String poll = "GET /tasks/" + parse(connection.send(request, GSON.toJson(body))).get("taskUid");
    while (true) {
      JsonObject task = parse(connection.send(poll, ""));
      switch (task.get("status").getAsString()) {
        case "succeeded" -> {
          return;
        }
        case "enqueued", "processing" -> sleepUninterruptibly(Duration.ofMillis(100));
        default -> throw new BenchException("Meilisearch failed " + request + ": " + task);
      }
    }
  }

  /** The ten best records, whole and with the positions of their matches, as JSON. */
  String search(String typed) {
    return connection.send(
        "POST /indexes/records/search",
        GSON.toJson(Map.of("q", typed, "limit", Agreement.TOP, "showMatchesPosition", true)));
  }

  /** The ids of the ten best records. */
  public List<String> ids(String typed) {
    return idsIn(search(typed));
  }

  static List<String> idsIn(String answer) {
    return parse(answer).getAsJsonArray("hits").asList().stream()
        .map(hit -> hit.getAsJsonObject().get("id").getAsString())
        .toList();
  }

  Duration cpu() {
    return child.cpu();
  }

  private static JsonObject parse(String json) {
    return JsonParser.parseString(json).getAsJsonObject();
  }

  @Override
  public void close() throws IOException {
    try (child) {
      connection.close();
    }
  }
}
