package dev.prefixd.bench.meilisearch;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Documents;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.client.Entry;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Meilisearch on loopback with one index of records. For one thread. */
public final class Meilisearch implements AutoCloseable {
  public static final Contender PEER = Contender.peer("Meilisearch");

  private static final String VERSION = "1.5.1";
  private static final String DATA = "data";
  private static final Gson GSON = new Gson();

  private final int port = Loopback.freePort();
  private final Path folder;
  private final Child child;
  private final HttpConnection connection = new HttpConnection("Meilisearch", port);

  /** Starts a server with no index. */
  public Meilisearch(Run run) throws IOException {
    run.note("Meilisearch: version " + VERSION + ", which is an old release.");
    folder = Files.createDirectory(run.scratch().resolve("meilisearch"));
    ProcessBuilder command =
        new ProcessBuilder(
                Packages.conda("meilisearch", VERSION).toString(),
                "--no-analytics",
                "--http-addr=" + Loopback.address(port),
                "--http-payload-size-limit=10GB",
                "--db-path=" + DATA,
                // By default it leaves half of the cores idle.
                "--max-indexing-threads=" + Runtime.getRuntime().availableProcessors(),
                // By default it logs each request, which prefixd does not.
                "--log-level=WARN")
            .directory(folder.toFile());
    command.environment().keySet().removeIf(variable -> variable.startsWith("MEILI_"));
    child = Child.start("Meilisearch", command, folder.resolve("log"));
    child.await(() -> Loopback.isListening(port));
  }

  public void load(List<Entry> entries) throws IOException {
    Path file = Documents.write(folder.resolve("records.jsonl"), entries.size(), entries::get);
    load(file, entries.size(), Records.fieldNames(entries));
  }

  /**
   * Indexes a file of {@link Documents}, and returns once they can be searched. The ranking rules
   * are the default ones, and then the weight. The tags can be filtered by, as in prefixd.
   */
  public void load(Path file, int count, List<String> searchedFields) throws IOException {
    List<String> searched = new ArrayList<>(List.of("term", "aliases"));
    searchedFields.forEach(name -> searched.add(Documents.key(name)));
    Map<String, List<String>> settings =
        Map.of(
            "searchableAttributes", searched,
            "filterableAttributes", List.of("tags"),
            "rankingRules",
                List.of(
                    "words", "typo", "proximity", "attribute", "sort", "exactness", "weight:desc"));
    await(connection.send("PATCH /indexes/records/settings", GSON.toJson(settings)));
    await(upload(file));
    Agreement.same(
        "Meilisearch",
        "number of entries",
        count,
        parse(connection.send("GET /indexes/records/stats", ""))
            .get("numberOfDocuments")
            .getAsInt());
  }

  private String upload(Path file) throws IOException {
    URI documents =
        URI.create(
            "http://" + Loopback.address(port) + "/indexes/records/documents?primaryKey=number");
    HttpRequest request =
        HttpRequest.newBuilder(documents)
            .version(HttpClient.Version.HTTP_1_1)
            .header("Content-Type", "application/x-ndjson")
            .POST(HttpRequest.BodyPublishers.ofFile(file))
            .build();
    return HttpClient.newHttpClient()
        .sendAsync(request, HttpResponse.BodyHandlers.ofString())
        .join()
        .body();
  }

  /** Waits for the task that a reply names. */
  private void await(String reply) {
    if (!parse(reply).has("taskUid")) {
      throw new BenchException("Meilisearch refused a task: " + reply);
    }
    String poll = "GET /tasks/" + parse(reply).get("taskUid");
    while (true) {
      JsonObject task = parse(connection.send(poll, ""));
      switch (task.get("status").getAsString()) {
        case "succeeded" -> {
          return;
        }
        case "enqueued", "processing" -> sleepUninterruptibly(Duration.ofMillis(100));
        default -> throw new BenchException("Meilisearch failed a task: " + task);
      }
    }
  }

  /** The ten best records, whole and with the positions of their matches, as JSON. */
  public String search(String typed) {
    return connection.send(
        "POST /indexes/records/search",
        GSON.toJson(Map.of("q", typed, "limit", Agreement.TOP, "showMatchesPosition", true)));
  }

  /** The ids of the ten best records. */
  public List<String> ids(String typed) {
    return idsIn(search(typed));
  }

  public static List<String> idsIn(String answer) {
    return parse(answer).getAsJsonArray("hits").asList().stream()
        .map(hit -> hit.getAsJsonObject().get("id").getAsString())
        .toList();
  }

  public Usage usage() {
    return child.usage();
  }

  /** The size of its data folder. */
  public long bytes() throws IOException {
    return Folders.bytes(folder.resolve(DATA));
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
