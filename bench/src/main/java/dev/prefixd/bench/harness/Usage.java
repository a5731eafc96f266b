package dev.prefixd.bench.harness;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a running process has used so far, as Linux counts it. For one thread. */
public final class Usage {
  /** A JVM's threads are named "C2 CompilerThread0" and so on, of which Linux keeps 15 letters. */
  private static final Pattern COMPILER =
      Pattern.compile("\\(C[12] CompilerThre\\)(?: \\S+){11} (\\d+) (\\d+)");

  private static final int MILLIS_PER_TICK = 10;

  private final ProcessHandle process;
  private final Path folder;

  /** A JVM ends compiler threads that are idle, and their time must stay in the sum. */
  private final Map<Path, Long> compilerTicks = new HashMap<>();

  Usage(ProcessHandle process) {
    this.process = process;
    folder = Path.of("/proc", Long.toString(process.pid()));
  }

  /** The CPU time of all its threads, in steps of 10 ms. */
  public Duration cpu() {
    return process
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> new BenchException("process " + process.pid() + " has ended"));
  }

  /** The part of {@link #cpu} that went to the JIT compiler: none, unless it is a JVM. */
  public Duration compiling() {
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(folder.resolve("task"))) {
      threads.forEach(this::countIfCompiler);
    } catch (IOException e) {
      throw new BenchException("cannot list the threads in " + folder, e);
    }
    return Duration.ofMillis(
        MILLIS_PER_TICK * compilerTicks.values().stream().mapToLong(Long::longValue).sum());
  }

  /** The cost of its work to a server that has run for hours, and has nothing left to compile. */
  public Duration cpuLessCompiling() {
    return cpu().minus(compiling());
  }

  private void countIfCompiler(Path thread) {
    try {
      Matcher times = COMPILER.matcher(Files.readString(thread.resolve("stat")));
      if (times.find()) {
        compilerTicks.put(thread, Long.parseLong(times.group(1)) + Long.parseLong(times.group(2)));
      }
    } catch (IOException ended) {
      // The thread has ended since it was listed.
    }
  }

  /** What it has sent to the disk, in whole pages. */
  public long bytesWritten() throws IOException {
    return counter("io", "write_bytes");
  }

  /** The resident memory that is its own, such as a heap. */
  public double ownMegabytes() throws IOException {
    return counter("status", "RssAnon") * 1024 / 1e6;
  }

  /** The resident pages of its mapped files, which the kernel may take back. */
  public double mappedMegabytes() throws IOException {
    return counter("status", "RssFile") * 1024 / 1e6;
  }

  private long counter(String file, String name) throws IOException {
    Matcher found =
        Pattern.compile("(?m)^" + name + ":\\s+(\\d+)")
            .matcher(Files.readString(folder.resolve(file)));
    if (!found.find()) {
      throw new BenchException(folder.resolve(file) + " has no " + name);
    }
    return Long.parseLong(found.group(1));
  }
}
