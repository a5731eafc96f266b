package dev.prefixd.bench.harness;

import com.google.errorprone.annotations.FormatMethod;
import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One run of a benchmark: how thorough it is to be, where it works, and what it has to remark. */
public final class Run {
  private static final int QUICK_ENTRIES = 20_000;
  private static final Duration QUICK_ROUND = Duration.ofMillis(100);

  private final boolean quick;
  private final @Nullable Integer rounds;
  private final List<String> jvmArgs;
  private final Scratch scratch;
  private final Set<String> notes = new LinkedHashSet<>();
  private final long start = System.nanoTime();

  Run(boolean quick, @Nullable Integer rounds, List<String> jvmArgs, Scratch scratch) {
    this.quick = quick;
    this.rounds = rounds;
    this.jvmArgs = List.copyOf(jvmArgs);
    this.scratch = scratch;
  }

  public boolean isQuick() {
    return quick;
  }

  /** For each JVM that is measured. */
  public List<String> jvmArgs() {
    return jvmArgs;
  }

  public Scratch scratch() {
    return scratch;
  }

  public Corpus corpus(String nameOrPath) throws IOException {
    return use(Corpora.load(nameOrPath));
  }

  /** Notes the size of a corpus, after cutting it down for a smoke run. */
  public Corpus use(Corpus whole) {
    Corpus corpus = quick ? whole.sample(QUICK_ENTRIES) : whole;
    note(String.format(Locale.ROOT, "%s: %,d entries.", corpus.name(), corpus.size()));
    return corpus;
  }

  /** The usual schedule, as the command line changes it. */
  public Schedule schedule(int warmUps, int usualRounds, Duration length) {
    return quick
        ? new Schedule(Math.min(1, warmUps), rounds == null ? 1 : rounds, QUICK_ROUND)
        : new Schedule(warmUps, rounds == null ? usualRounds : rounds, length);
  }

  /** Calls a second. A smoke run sends fewer, so that it gets through on a busy machine. */
  public int rate(int usual) {
    return quick ? usual / 10 : usual;
  }

  /** Starts the packaged server with the user's JVM flags. */
  public ServerProcess serve(String... serveArgs) throws IOException {
    return ServerProcess.start(scratch.resolve("prefixd.log"), jvmArgs, serveArgs);
  }

  /** Starts the packaged server on a data folder of this run. */
  public ServerProcess serveFolder(String name) throws IOException {
    return serve("--data", scratch.resolve(name).toString());
  }

  /** Starts the packaged server on a data folder, with a heap such as {@code 1g}. */
  public ServerProcess serveWithHeap(String heap, Path folder) throws IOException {
    List<String> flags = new ArrayList<>(List.of("-Xmx" + heap));
    flags.addAll(jvmArgs);
    return ServerProcess.start(scratch.resolve("prefixd.log"), flags, "--data", folder.toString());
  }

  /** Runs a command through {@code ./prefixd}, so with the JVM flags that users get. */
  public void launcher(String... args) {
    ProcessBuilder command = new ProcessBuilder(Folders.root().resolve("prefixd").toString());
    command.command().addAll(List.of(args));
    command.environment().put("JAVA_HOME", System.getProperty("java.home"));
    Child.run("prefixd " + args[0], command, scratch.resolve("launcher.log"));
  }

  /** Adds a line below the table, unless it is there already. */
  public void note(String note) {
    notes.add(note);
  }

  @FormatMethod
  public void noteFigures(String format, Object... figures) {
    note(String.format(Locale.ROOT, format, figures));
  }

  public void progress(String doing) {
    System.err.printf(
        "[%3d s] %s%n", Duration.ofNanos(System.nanoTime() - start).toSeconds(), doing);
  }

  List<String> notes() {
    return List.copyOf(notes);
  }
}
