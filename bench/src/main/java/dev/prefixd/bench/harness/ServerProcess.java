package dev.prefixd.bench.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.LoadResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.ManagedChannel;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.stub.BlockingClientCall;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The packaged server, on loopback. */
public final class ServerProcess implements AutoCloseable {
  /** Keeps a message of the longest terms under the limit on requests. */
  private static final int LOAD_BATCH = 900;

  private final ProcessBuilder command;
  private final Path log;
  private final int port;
  private final Child child;
  private final ManagedChannel channel;

  private ServerProcess(ProcessBuilder command, Path log, int port) {
    this.command = command;
    this.log = log;
    this.port = port;
    this.channel = Loopback.channel(port);
    this.child = Child.start("prefixd", command, log);
  }

  /** Starts a server on a free port, and returns once it is serving. */
  public static ServerProcess start(Path log, List<String> jvmArgs, String... serveArgs)
      throws IOException {
    ServerProcess server = launch(log, jvmArgs, Loopback.freePort(), List.of(serveArgs));
    try {
      server.awaitServing();
      return server;
    } catch (RuntimeException e) {
      server.kill();
      throw e;
    }
  }

  /** Starts a server without waiting for it. */
  public static ServerProcess launch(
      Path log, List<String> jvmArgs, int port, List<String> serveArgs) {
    List<String> args = new ArrayList<>(List.of("-jar", Folders.serverJar().toString(), "serve"));
    args.addAll(List.of("--listen", Loopback.address(port)));
    args.addAll(serveArgs);
    return new ServerProcess(Child.java(withLauncherFlags(jvmArgs), args), log, port);
  }

  /** Puts in front the flags that the launcher gives a server. */
  public static List<String> withLauncherFlags(List<String> jvmArgs) {
    Path script = Folders.root().resolve("server/jvm-options");
    ProcessBuilder command = new ProcessBuilder(script.toString()).redirectError(Redirect.INHERIT);
    // The script leaves out its collector if these choose one.
    command.environment().put("JAVA_OPTS", String.join(" ", jvmArgs));
    try (BufferedReader flags = command.start().inputReader(UTF_8)) {
      return Stream.concat(flags.lines(), jvmArgs.stream()).toList();
    } catch (IOException e) {
      throw new BenchException("cannot run " + script + ": " + e.getMessage(), e);
    }
  }

  /** Launches a successor, with the same port and arguments, to a server that has ended. */
  public ServerProcess relaunch() {
    return new ServerProcess(command, log, port);
  }

  public void awaitServing() {
    // Asking gRPC before the port is open would put the channel into its back-off.
    child.await(() -> Loopback.isListening(port) && isServing());
  }

  private boolean isServing() {
    try {
      return HealthGrpc.newBlockingStub(channel)
              .withDeadlineAfter(10, TimeUnit.SECONDS)
              .check(HealthCheckRequest.getDefaultInstance())
              .getStatus()
          == ServingStatus.SERVING;
    } catch (StatusRuntimeException notYet) {
      channel.resetConnectBackoff();
      return false;
    }
  }

  /** Loads a corpus into the default index, and returns the revision of the Load. */
  public long load(Corpus corpus) {
    BlockingClientCall<LoadRequest, LoadResponse> call =
        PrefixSearchServiceGrpc.newBlockingV2Stub(channel)
            .withDeadlineAfter(10, TimeUnit.MINUTES)
            .load();
    try {
      for (int from = 0; from < corpus.size(); from += LOAD_BATCH) {
        LoadRequest.Builder batch = LoadRequest.newBuilder();
        for (int i = from; i < Math.min(corpus.size(), from + LOAD_BATCH); i++) {
          batch.addEntries(Entry.newBuilder().setTerm(corpus.term(i)).setWeight(corpus.weight(i)));
        }
        call.write(batch.build());
      }
      call.halfClose();
      LoadResponse response = call.read();
      long loaded = response.getLoaded();
      if (loaded != corpus.size()) {
        throw new BenchException("prefixd loaded " + loaded + " of " + corpus.size() + " entries");
      }
      return response.getRevision();
    } catch (StatusException | InterruptedException e) {
      throw new BenchException("loading " + corpus.name() + " failed: " + e.getMessage(), e);
    }
  }

  public String address() {
    return Loopback.address(port);
  }

  public int port() {
    return port;
  }

  public Usage usage() {
    return child.usage();
  }

  public long pid() {
    return child.pid();
  }

  public boolean isAlive() {
    return child.isAlive();
  }

  /** A channel to the server, which ends with it. */
  public ManagedChannel channel() {
    return channel;
  }

  /** Sends SIGTERM and waits. */
  public void stop() {
    channel.shutdownNow();
    child.close();
  }

  /** Sends SIGKILL and waits. */
  public void kill() {
    child.kill();
    channel.shutdownNow();
  }

  @Override
  public void close() {
    stop();
  }
}
