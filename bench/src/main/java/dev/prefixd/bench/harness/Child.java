package dev.prefixd.bench.harness;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/** A process that a benchmark started. {@link Leftovers} ends it if nothing else does. */
public final class Child implements AutoCloseable {
  private static final Duration START_LIMIT = Duration.ofMinutes(3);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(30);
  private static final Duration RUN_LIMIT = Duration.ofMinutes(15);
  private static final int LOG_TAIL_CHARS = 2000;

  private final String name;
  private final Process process;
  private final Path log;
  private final Usage usage;

  private Child(String name, Process process, Path log) {
    this.name = name;
    this.process = process;
    this.log = log;
    this.usage = new Usage(process.toHandle());
  }

  /** Starts a process whose errors, and output unless redirected, are appended to {@code log}. */
  public static Child start(String name, ProcessBuilder builder, Path log) {
    builder.redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()));
    if (builder.redirectOutput().equals(ProcessBuilder.Redirect.PIPE)) {
      builder.redirectOutput(builder.redirectError());
    }
    // The server reads its flags from these too, and a user's own settings must not reach it.
    builder.environment().keySet().removeIf(variable -> variable.startsWith("PREFIXD_"));
    try {
      return new Child(name, builder.start(), log);
    } catch (IOException e) {
      throw new BenchException("cannot start " + name + ": " + e.getMessage(), e);
    }
  }

  /** Runs a process to its end, which must be a success. */
  public static void run(String name, ProcessBuilder builder, Path log) {
    try (Child child = start(name, builder, log)) {
      if (!child.endsWithin(RUN_LIMIT)) {
        throw child.failure("did not finish in " + RUN_LIMIT.toMinutes() + " minutes");
      }
      if (child.process.exitValue() != 0) {
        throw child.failure("exited with " + child.process.exitValue());
      }
    }
  }

  /** A command for the same JDK as the benchmark's. */
  public static ProcessBuilder java(List<String> jvmArgs, List<String> args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(jvmArgs);
    command.addAll(args);
    return new ProcessBuilder(command);
  }

  /** Polls until the process is ready, and fails with the end of its log if it never is. */
  public void await(BooleanSupplier ready) {
    long start = System.nanoTime();
    while (!ready.getAsBoolean()) {
      if (!process.isAlive()) {
        throw failure("exited with " + process.exitValue());
      }
      if (System.nanoTime() - start > START_LIMIT.toNanos()) {
        throw failure("was not ready in " + START_LIMIT.toMinutes() + " minutes");
      }
      sleepUninterruptibly(Duration.ofMillis(10));
    }
  }

  long pid() {
    return process.pid();
  }

  /** What it uses of the machine. */
  public Usage usage() {
    return usage;
  }

  boolean isAlive() {
    return process.isAlive();
  }

  /** Sends SIGKILL and waits. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM and waits. */
  @Override
  public void close() {
    process.destroy();
    boolean ended = endsWithin(STOP_LIMIT);
    kill();
    if (!ended) {
      throw failure("did not stop within " + STOP_LIMIT.toSeconds() + " s of SIGTERM");
    }
  }

  private boolean endsWithin(Duration limit) {
    try {
      return process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }

  private BenchException failure(String what) {
    try {
      String output = new String(Files.readAllBytes(log), UTF_8).strip();
      String tail = output.substring(Math.max(0, output.length() - LOG_TAIL_CHARS));
      return new BenchException(name + " " + what + ". Its output ends:\n" + tail);
    } catch (IOException e) {
      return new BenchException(name + " " + what, e);
    }
  }
}
