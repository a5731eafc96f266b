package dev.prefixd.bench.keystrokes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.io.Closer;
import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchCommand;
import dev.prefixd.bench.harness.Comparison;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.HttpConnection;
import dev.prefixd.bench.meilisearch.Meilisearch;
import dev.prefixd.bench.opensearch.OpenSearch;
import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The rows and targets of what a keystroke and an entry cost, on real queries and records. */
@Command(
    name = "keystrokes",
    description =
        "A server's CPU for each keystroke of real queries, beside Meilisearch and OpenSearch.")
public final class KeystrokesCommand extends BenchCommand<Side> {
  private static final int QUERIES_PER_TURN = 20;
  private static final Duration WARM_UP_LIMIT = Duration.ofSeconds(45);

  private enum Server {
    PREFIXD,
    MEILISEARCH,
    OPENSEARCH
  }

  private record Cost(Server server, boolean isP99) implements Side {
    @Override
    public Contender contender() {
      return server == Server.OPENSEARCH ? OpenSearch.PEER : Meilisearch.PEER;
    }
  }

  private enum Size implements Side {
    RELEVANCE,
    WORDS,
    OWN;

    @Override
    public Contender contender() {
      return Contender.reference("the record's own");
    }
  }

  @Parameters(paramLabel = "FOLDER", arity = "1..*", description = Script.FOLDERS_HELP)
  List<String> folders = new ArrayList<>();

  @Override
  protected List<Comparison<Side>> table() {
    return List.of(
        cost(Server.MEILISEARCH, /* isP99= */ false, 5),
        cost(Server.MEILISEARCH, /* isP99= */ false, 10),
        cost(Server.MEILISEARCH, /* isP99= */ true, 1),
        cost(Server.OPENSEARCH, /* isP99= */ false, 10),
        cost(Server.OPENSEARCH, /* isP99= */ true, 1),
        bytes("relevance", "a relevance index", Size.RELEVANCE),
        bytes("words", "a word index", Size.WORDS));
  }

  private static Comparison<Side> cost(Server peer, boolean isP99, int times) {
    return new Comparison<>(
        peer.name().toLowerCase(Locale.ROOT) + (isP99 ? "/p99" : "/cpu"),
        (isP99 ? "p99 of" : "server CPU for") + " a keystroke over HTTP",
        Unit.MICROS,
        new Cost(Server.PREFIXD, isP99),
        new Cost(peer, isP99),
        Target.atLeastTimes(times));
  }

  private static Comparison<Side> bytes(String id, String kind, Side ours) {
    return new Comparison<>(
        "bytes/" + id,
        "folder per record, " + kind,
        Unit.BYTES,
        ours,
        Size.OWN,
        Target.withinTimes(3));
  }

  @Override
  protected Map<Side, Double> measure(Set<Side> sides, Run run) throws IOException {
    Script script = Script.read(folders, run.isQuick());
    script.describe(run);
    List<Entry> records = script.records();
    Map<Side, Double> figures = new HashMap<>();
    figures.put(Size.OWN, records.stream().mapToLong(Records::bytes).average().orElseThrow());
    figures.put(Size.RELEVANCE, store(Matching.RELEVANCE, records, run));
    if (sides.contains(Size.WORDS)) {
      figures.put(Size.WORDS, store(Matching.WORDS, records, run));
    }
    try (Closer closer = Closer.create()) {
      Map<Server, Typing> servers = new EnumMap<>(Server.class);
      for (Server server : Server.values()) {
        if (sides.contains(new Cost(server, false)) || sides.contains(new Cost(server, true))) {
          run.progress("starting " + server.name().toLowerCase(Locale.ROOT));
          servers.put(server, start(server, records, closer, run));
        }
      }
      for (Typing typing : servers.values()) {
        typing.prepare(script, WARM_UP_LIMIT, run);
      }
      run.progress("typing");
      for (List<String> turn : Lists.partition(script.timed(), QUERIES_PER_TURN)) {
        servers.values().forEach(typing -> typing.time(turn));
      }
      servers.forEach(
          (server, typing) -> {
            typing.describe(run);
            figures.put(new Cost(server, false), typing.cpuMicros());
            figures.put(new Cost(server, true), typing.p99Micros());
          });
    }
    return figures;
  }

  /** Leaves the records in a data folder named for the matching, and returns the bytes of each. */
  private static double store(Matching matching, List<Entry> records, Run run) throws IOException {
    run.progress("loading " + matching);
    try (ServerProcess server = run.serveFolder(matching.name());
        PrefixClient client = Clients.connect(server.address())) {
      Clients.loaded(client, "records", matching, records).withTimeout(Clients.PATIENCE).compact();
    }
    return (double) Folders.bytes(run.scratch().resolve(matching.name())) / records.size();
  }

  private static Typing start(Server server, List<Entry> records, Closer closer, Run run)
      throws IOException {
    return switch (server) {
      case PREFIXD -> startOurs(closer, run);
      case MEILISEARCH -> {
        Meilisearch peer = new Meilisearch(run);
        closer.register(peer::close);
        peer.load(records);
        yield new Typing("Meilisearch", peer::search, Meilisearch::idsIn, peer.usage());
      }
      case OPENSEARCH -> {
        OpenSearch peer = new OpenSearch(records, run);
        closer.register(peer::close);
        yield new Typing("OpenSearch", peer::search, OpenSearch::idsIn, peer.usage());
      }
    };
  }

  private static Typing startOurs(Closer closer, Run run) throws IOException {
    int port = Loopback.freePort();
    String data = run.scratch().resolve(Matching.RELEVANCE.name()).toString();
    ServerProcess server = run.serve("--data", data, "--http", Loopback.address(port));
    closer.register(server::close);
    HttpConnection http = closer.register(new HttpConnection("prefixd", port));
    return new Typing(
        "prefixd",
        typed ->
            http.send(
                "GET /v1/suggest?index=records&prefix=" + URLEncoder.encode(typed, UTF_8), ""),
        KeystrokesCommand::idsIn,
        server.usage());
  }

  private static List<String> idsIn(String answer) {
    JsonArray found =
        JsonParser.parseString(answer).getAsJsonObject().getAsJsonArray("suggestions");
    return found == null
        ? List.of()
        : found.asList().stream()
            .map(one -> one.getAsJsonObject().getAsJsonObject("entry").get("id").getAsString())
            .toList();
  }
}
