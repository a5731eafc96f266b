package dev.prefixd.server.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs the packaged jar as a user would. Immutable: each setting returns a new instance. */
public final class Jar {
  /** Generous, because it only has to end a test that hangs. */
  static final Duration PATIENCE = Duration.ofMinutes(2);

  private static final List<String> CHEAP_JVM =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:-UsePerfData",
          "-Xmx256m",
          // Or Java 24 and later warn on standard error that protobuf uses Unsafe.
          "-Dsun.misc.unsafe.memory.access=allow");

  /** What a finished command left behind. */
  public record Result(int exit, String out, String err) {
    public Result succeeded() {
      assertThat(exit).as("exit code, with standard error:%n%s", err).isZero();
      return this;
    }

    public List<String> lines() {
      return out.lines().toList();
    }
  }

  private final Consumer<ProcessBuilder> settings;

  private Jar(Consumer<ProcessBuilder> settings) {
    this.settings = settings;
  }

  public static Jar prefixd() {
    return new Jar(process -> {});
  }

  /** The checkout. */
  public static Path root() {
    return Path.of(System.getProperty("prefixd.root"));
  }

  public Jar env(String name, String value) {
    return with(process -> process.environment().put(name, value));
  }

  public Jar jvm(String... flags) {
    return with(
        process -> process.command().addAll(process.command().indexOf("-jar"), List.of(flags)));
  }

  /** Runs another build, such as a release. */
  public Jar at(Path jar) {
    return with(
        process -> process.command().set(process.command().indexOf("-jar") + 1, jar.toString()));
  }

  public Jar in(Path workingDirectory) {
    return with(process -> process.directory(workingDirectory.toFile()));
  }

  public ProcessBuilder command(String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(CHEAP_JVM);
    command.addAll(List.of("-jar", System.getProperty("prefixd.jar")));
    command.addAll(List.of(args));
    ProcessBuilder process = new ProcessBuilder(command);
    // The JVM announces JAVA_TOOL_OPTIONS on standard error, which tests read.
    process
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("PREFIXD_") || name.matches(".*JAVA.*_OPTIONS"));
    settings.accept(process);
    return process;
  }

  public Result run(String... args) {
    return run(command(args));
  }

  /** Runs any process to its end, with an empty standard input. */
  public Result run(ProcessBuilder command) {
    try {
      Path in = Files.createTempFile("prefixd", ".in");
      Path out = Files.createTempFile("prefixd", ".out");
      Path err = Files.createTempFile("prefixd", ".err");
      Process process =
          command
              .redirectInput(in.toFile())
              .redirectOutput(out.toFile())
              .redirectError(err.toFile())
              .start();
      try {
        return new Result(awaitExit(process), read(out), read(err));
      } finally {
        process.destroyForcibly();
        for (Path file : List.of(in, out, err)) {
          Files.delete(file);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a server, on a free port unless told otherwise, and waits until it listens. */
  public ServerProcess serve(String... args) {
    ServerProcess server = launch(args);
    try {
      server.address();
      return server;
    } catch (RuntimeException | AssertionError e) {
      server.close();
      throw e;
    }
  }

  /** As {@link #serve}, without waiting. */
  public ServerProcess launch(String... args) {
    ProcessBuilder process = command("serve");
    process.command().addAll(List.of(args));
    if (!process.command().contains("--listen")
        && !process.environment().containsKey("PREFIXD_LISTEN")) {
      process.command().addAll(List.of("--listen", "127.0.0.1:0"));
    }
    return ServerProcess.start(process);
  }

  static int awaitExit(Process process) {
    try {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("process %d ended in time", process.pid())
          .isTrue();
      return process.exitValue();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new AssertionError(e);
    }
  }

  static String read(Path file) {
    try {
      return new String(Files.readAllBytes(file), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Jar with(Consumer<ProcessBuilder> setting) {
    return new Jar(settings.andThen(setting));
  }
}
