package dev.prefixd.bench.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.Usage;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.client.Entry;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import redis.clients.jedis.Connection;
import redis.clients.jedis.commands.ProtocolCommand;
import redis.clients.jedis.exceptions.JedisDataException;

/** Redis with RediSearch's suggestion dictionary, on loopback, and one Jedis connection to it. */
final class Redis implements AutoCloseable {
  /** This build has no search module of its own, and loads Debian's. */
  private static final String VERSION = "8.8.0";

  private static final String KEY = "suggestions";

  private final Path program = Packages.conda("redis-server", VERSION);
  private final Path folder;
  private final int port = Loopback.freePort();
  private final Child server;
  private final Connection connection;

  /** A command and its arguments. */
  record Request(String name, List<String> args) implements ProtocolCommand {
    private static Request of(String name, String... args) {
      return new Request(name, List.of(args));
    }

    static Request suggest(String prefix) {
      return of("FT.SUGGET", KEY, prefix, "MAX", Integer.toString(Agreement.TOP), "WITHPAYLOADS");
    }

    static Request add(Entry entry) {
      return of(
          "FT.SUGADD",
          KEY,
          entry.term(),
          Corpus.spell(entry.weight()),
          "PAYLOAD",
          entry.payloadText());
    }

    @Override
    public byte[] getRaw() {
      return name.getBytes(UTF_8);
    }
  }

  private Redis(Run run, String... settings) throws IOException {
    folder = Files.createTempDirectory(run.scratch().folder(), "redis");
    Path module = Packages.debian("usr/lib/redis/modules/redisearch.so", "redis-redisearch");
    List<String> command = new ArrayList<>(List.of(program.toString()));
    command.addAll(List.of("--bind", Loopback.HOST, "--port", Integer.toString(port)));
    command.addAll(List.of("--dir", folder.toString(), "--save", ""));
    command.addAll(List.of("--loadmodule", module.toString()));
    command.addAll(List.of(settings));
    server = Child.start("redis-server", new ProcessBuilder(command), folder.resolve("log"));
    server.await(() -> Loopback.isListening(port));
    connection = new Connection(Loopback.HOST, port);
    connection.setSoTimeout((int) Clients.PATIENCE.toMillis());
    run.note(
        "Redis: version "
            + VERSION
            + ", with Debian's RediSearch, which reports version "
            + moduleVersion()
            + ".");
  }

  /** Keeps nothing on disk. */
  static Redis inMemory(Run run) throws IOException {
    return new Redis(run);
  }

  /** Answers a write only after an fsync. */
  static Redis durable(Run run) throws IOException {
    // A rewrite would pack the file, which must show that every payload was logged.
    return new Redis(
        run,
        "--appendonly",
        "yes",
        "--appendfsync",
        "always",
        "--auto-aof-rewrite-percentage",
        "0");
  }

  private String moduleVersion() {
    send(Request.of("INFO", "modules"));
    Matcher found =
        Pattern.compile("name=(?:ft|search),ver=(\\d+)").matcher(connection.getBulkReply());
    if (!found.find()) {
      throw new BenchException("Redis has not loaded RediSearch");
    }
    int number = Integer.parseInt(found.group(1));
    return number / 10_000 + "." + number / 100 % 100 + "." + number % 100;
  }

  /** Writes entries in Redis's wire format, ready for {@link #pipe}. */
  static Path writeRequests(Path file, int count, IntFunction<Entry> entries) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < count; i++) {
        Request request = Request.add(entries.apply(i));
        List<String> words = new ArrayList<>(List.of(request.name()));
        words.addAll(request.args());
        out.write("*" + words.size() + "\r\n");
        for (String word : words) {
          out.write("$" + word.getBytes(UTF_8).length + "\r\n" + word + "\r\n");
        }
      }
    }
    return Folders.synced(file);
  }

  /** Sends a file of requests with {@code redis-cli --pipe}, Redis's way to load in bulk. */
  void pipe(Path requests) {
    ProcessBuilder command =
        new ProcessBuilder(
            program.resolveSibling("redis-cli").toString(),
            "-h",
            Loopback.HOST,
            "-p",
            Integer.toString(port),
            "--pipe");
    Child.run(
        "redis-cli --pipe", command.redirectInput(requests.toFile()), folder.resolve("pipe.log"));
  }

  void checkCount(long expected) {
    send(Request.of("FT.SUGLEN", KEY));
    Agreement.same("Redis", "number of entries", expected, connection.getIntegerReply());
  }

  /** The payload of each term that it suggests. */
  Map<String, String> suggest(String prefix) {
    send(Request.suggest(prefix));
    List<String> reply = Objects.requireNonNullElse(connection.getMultiBulkReply(), List.of());
    Map<String, String> payloads = new LinkedHashMap<>();
    Lists.partition(reply, 2).forEach(pair -> payloads.put(pair.get(0), pair.get(1)));
    return payloads;
  }

  /**
   * A turn whose figure is answers per second. A deep pipeline is refilled by halves, so Redis
   * works on one half while the client reads the other. Replies are left as bytes.
   */
  Schedule.Turn pipelined(int inFlight, Supplier<Request> requests) {
    int refill = Math.max(1, inFlight / 2);
    int ahead = inFlight - refill;
    return length -> {
      long start = System.nanoTime();
      long answered = ahead;
      send(ahead, requests);
      do {
        send(refill, requests);
        receive(refill);
        answered += refill;
      } while (System.nanoTime() - start < length.toNanos());
      receive(ahead);
      return answered / Schedule.secondsSince(start);
    };
  }

  private void send(int count, Supplier<Request> requests) {
    for (int i = 0; i < count; i++) {
      send(requests.get());
    }
  }

  private void send(Request request) {
    connection.sendCommand(request, request.args().toArray(String[]::new));
  }

  private void receive(int count) {
    for (Object reply : connection.getMany(count)) {
      if (reply instanceof JedisDataException refusal) {
        throw refusal;
      }
    }
  }

  Usage usage() {
    return server.usage();
  }

  long bytesOnDisk() throws IOException {
    return Folders.bytes(folder);
  }

  @Override
  public void close() {
    try (server) {
      connection.close();
    }
  }
}
