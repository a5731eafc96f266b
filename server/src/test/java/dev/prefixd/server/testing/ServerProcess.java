package dev.prefixd.server.testing;

import static org.awaitility.Awaitility.await;

import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A {@code prefixd serve} process that a test started. */
public final class ServerProcess implements AutoCloseable {
  private final Process process;
  private final Path errFile;

  private ServerProcess(Process process, Path errFile) {
    this.process = process;
    this.errFile = errFile;
  }

  /** Starts any command that becomes a server, such as the launcher. */
  public static ServerProcess start(ProcessBuilder command) {
    try {
      Path errFile = Files.createTempFile("prefixd", ".err");
      errFile.toFile().deleteOnExit();
      Process process =
          command
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .redirectError(errFile.toFile())
              .start();
      Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
      return new ServerProcess(process, errFile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** HOST:PORT, once the server has announced it. */
  public String address() {
    return awaitErr("prefixd listening on (\\S+:\\d+)\\s");
  }

  public int port() {
    String address = address();
    return Integer.parseInt(address.substring(address.lastIndexOf(':') + 1));
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Standard error so far. */
  public String err() {
    return Jar.read(errFile);
  }

  /** Waits for a match on standard error, and returns its first group if it has one. */
  public String awaitErr(String regex) {
    Matcher match = Pattern.compile(regex).matcher("");
    awaitWhileAlive("print " + regex, () -> match.reset(err()).find());
    return match.group(Math.min(1, match.groupCount()));
  }

  public ServerProcess awaitHealthy() {
    return awaitHealthy(InsecureChannelCredentials.create());
  }

  public ServerProcess awaitHealthy(ChannelCredentials credentials) {
    ManagedChannel channel = Grpc.newChannelBuilder(address(), credentials).build();
    try {
      awaitWhileAlive("become healthy", () -> isServing(channel));
      return this;
    } finally {
      channel.shutdownNow();
    }
  }

  /** Runs a client command against this server. */
  public Jar.Result run(String... args) {
    return Jar.prefixd()
        .env("PREFIXD_SERVER", address())
        .env("PREFIXD_TIMEOUT", Long.toString(Jar.PATIENCE.toSeconds()))
        .run(args);
  }

  /** Sends SIGTERM and returns the exit code. */
  public int stop() {
    process.destroy();
    return awaitExit();
  }

  /** Sends SIGKILL and waits for the end. */
  public void kill() {
    process.destroyForcibly();
    awaitExit();
  }

  public void pause() {
    signal("STOP");
  }

  public void resume() {
    signal("CONT");
  }

  public int awaitExit() {
    return Jar.awaitExit(process);
  }

  @Override
  public void close() {
    kill();
  }

  private void signal(String name) {
    // The shell's own kill, since slim images have no other.
    Jar.prefixd().run(new ProcessBuilder("sh", "-c", "kill -" + name + " " + pid())).succeeded();
  }

  private void awaitWhileAlive(String goal, BooleanSupplier reached) {
    long deadline = System.nanoTime() + Jar.PATIENCE.toNanos();
    await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .forever()
        .until(
            () -> {
              // Asked first: a server may reach the goal and end in between.
              boolean hopeless = !process.isAlive() || System.nanoTime() - deadline > 0;
              boolean done = reached.getAsBoolean();
              if (hopeless && !done) {
                throw new AssertionError("the server did not " + goal + ". It said:\n" + err());
              }
              return done;
            });
  }

  private static boolean isServing(ManagedChannel channel) {
    try {
      return HealthGrpc.newBlockingStub(channel)
              .withDeadlineAfter(10, TimeUnit.SECONDS)
              .check(HealthCheckRequest.getDefaultInstance())
              .getStatus()
          == ServingStatus.SERVING;
    } catch (StatusRuntimeException e) {
      channel.resetConnectBackoff();
      return false;
    }
  }
}
