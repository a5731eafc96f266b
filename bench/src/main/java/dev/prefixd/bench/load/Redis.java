package dev.prefixd.bench.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.Scratch;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import redis.clients.jedis.Connection;
import redis.clients.jedis.commands.ProtocolCommand;
import redis.clients.jedis.exceptions.JedisDataException;

/** Debian's Redis with RediSearch, on loopback, and one Jedis connection to it. */
public final class Redis implements AutoCloseable {
  private static final String SUGGESTIONS = "suggestions";
  private static final String SORTED_SET = "sorted";

  private final Path folder;
  private final int port;
  private final Child server;
  private final Connection connection;

  /** A command and its arguments. */
  public record Request(String name, List<String> args) implements ProtocolCommand {
    private static Request of(String name, String... args) {
      return new Request(name, List.of(args));
    }

    public static Request suggest(String prefix, int limit) {
      return of("FT.SUGGET", SUGGESTIONS, prefix, "MAX", Integer.toString(limit));
    }

    public static Request addSuggestion(String term, double weight) {
      return of("FT.SUGADD", SUGGESTIONS, term, Corpus.spell(weight));
    }

    public static Request countSuggestions() {
      return of("FT.SUGLEN", SUGGESTIONS);
    }

    public static Request addSorted(String term, double score) {
      return of("ZADD", SORTED_SET, Corpus.spell(score), term);
    }

    public static Request countSorted() {
      return of("ZCARD", SORTED_SET);
    }

    /** The terms that follow one; all follow the empty one. */
    public static Request pageAfter(String term, int limit) {
      return of("ZRANGEBYLEX", SORTED_SET, "(" + term, "+", "LIMIT", "0", Integer.toString(limit));
    }

    @Override
    public byte[] getRaw() {
      return name.getBytes(UTF_8);
    }
  }

  private Redis(Scratch scratch, String... settings) throws IOException {
    folder = Files.createTempDirectory(scratch.folder(), "redis");
    port = Loopback.freePort();
    Path module = Packages.debian("usr/lib/redis/modules/redisearch.so", "redis-redisearch");
    ProcessBuilder command = program("redis-server");
    command.command().addAll(List.of("--bind", Loopback.HOST, "--port", Integer.toString(port)));
    command.command().addAll(List.of("--dir", folder.toString(), "--save", ""));
    command.command().addAll(List.of("--loadmodule", module.toString()));
    command.command().addAll(List.of(settings));
    server = Child.start("redis-server", command, folder.resolve("log"));
    server.await(() -> Loopback.isListening(port));
    connection = new Connection(Loopback.HOST, port);
    connection.setSoTimeout((int) Clients.PATIENCE.toMillis());
  }

  /** Keeps nothing on disk. */
  public static Redis inMemory(Scratch scratch) throws IOException {
    return new Redis(scratch);
  }

  /** Answers a write only after an fsync. */
  public static Redis durable(Scratch scratch) throws IOException {
    return new Redis(scratch, "--appendonly", "yes", "--appendfsync", "always");
  }

  private static ProcessBuilder program(String name) throws IOException {
    Path program =
        Packages.debian(
            "usr/bin/" + name,
            "redis-server",
            "redis-tools",
            "libjemalloc2",
            "liblzf1",
            "libatomic1");
    ProcessBuilder builder = new ProcessBuilder(program.toString());
    // An unpacked Redis finds its libraries in the same tree, in a folder named for the machine.
    try (Stream<Path> folders = Files.list(program.resolveSibling("../lib"))) {
      folders
          .filter(libraries -> Files.exists(libraries.resolve("libjemalloc.so.2")))
          .forEach(libraries -> builder.environment().put("LD_LIBRARY_PATH", libraries.toString()));
    }
    return builder;
  }

  /** Writes requests in Redis's wire format, ready for {@link #pipe}. */
  public static Path writeRequests(Path file, int count, IntFunction<Request> requests)
      throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < count; i++) {
        Request request = requests.apply(i);
        List<String> words = new ArrayList<>(List.of(request.name()));
        words.addAll(request.args());
        out.write("*" + words.size() + "\r\n");
        for (String word : words) {
          out.write("$" + word.getBytes(UTF_8).length + "\r\n" + word + "\r\n");
        }
      }
    }
    return file;
  }

  /** Sends a file of requests with {@code redis-cli --pipe}, Redis's way to load in bulk. */
  public void pipe(Path requests) throws IOException {
    ProcessBuilder command = program("redis-cli").redirectInput(requests.toFile());
    command.command().addAll(List.of("-h", Loopback.HOST, "-p", Integer.toString(port), "--pipe"));
    Child.run("redis-cli --pipe", command, folder.resolve("pipe.log"));
  }

  public long number(Request request) {
    send(request);
    return connection.getIntegerReply();
  }

  public List<String> terms(Request request) {
    send(request);
    List<String> terms = connection.getMultiBulkReply();
    return terms == null ? List.of() : terms;
  }

  /**
   * A turn whose figure is answers per second. A deep pipeline is refilled by halves, so Redis
   * works on one half while the client reads the other. Replies are left as bytes.
   */
  public Schedule.Turn pipelined(int inFlight, Supplier<Request> requests) {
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

  @Override
  public void close() {
    try (server) {
      connection.close();
    }
  }
}
