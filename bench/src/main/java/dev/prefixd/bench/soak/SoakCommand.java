package dev.prefixd.bench.soak;

import static java.util.Objects.requireNonNullElse;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Scratch;
import dev.prefixd.bench.harness.ServerProcess;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the soak against a server of its own, on loopback. */
@Command(
    name = "soak",
    description =
        "Mixed load and ill-mannered clients on a small heap. Passes if every answer is right,"
            + " resources level off, and a well-behaved client keeps getting answers.")
public final class SoakCommand implements Callable<Integer> {
  private static final int MADE_UP_WORDS = 100_000;
  private static final int LOG_LINES_SHOWN = 40;

  @Spec CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "CORPUS",
      description = "A corpus's name, or a file of at least 50,000 terms (default: polish).")
  @Nullable String corpusName;

  @Option(
      names = "--short",
      description =
          "For CI: made-up words, 15 seconds, 200 stalled streams, and a 10 s stall timeout.")
  boolean isShort;

  @Option(names = "--seconds", description = "How long the load lasts (default: 600).")
  @Nullable Integer seconds;

  @Option(names = "--stalled", description = "Streams that are not read (default: 1000).")
  @Nullable Integer stalledStreams;

  @Option(names = "--heap", description = "The server's -Xmx (default: 256m).")
  String heap = "256m";

  @Override
  public Integer call() throws IOException, InterruptedException {
    Duration length = Duration.ofSeconds(requireNonNullElse(seconds, isShort ? 15 : 600));
    int stalled = requireNonNullElse(stalledStreams, isShort ? 200 : 1000);
    if (length.toSeconds() < 1 || stalled < 1) {
      throw new ParameterException(spec.commandLine(), "--seconds and --stalled must be positive");
    }
    Corpus corpus =
        isShort && corpusName == null
            ? madeUpWords()
            : Corpora.load(requireNonNullElse(corpusName, Corpora.POLISH));
    PrintWriter out = spec.commandLine().getOut();
    out.printf(
        "Soak of %d s: %s, %,d entries, -Xmx%s, %,d stalled streams%n",
        length.toSeconds(), corpus.name(), corpus.size(), heap, stalled);

    Model model = new Model(corpus);
    Findings findings = new Findings();
    Duration stallTimeout = Duration.ofSeconds(isShort ? 10 : 60);
    int metricsPort = Loopback.freePort();
    try (Scratch scratch = Scratch.create()) {
      Path log = scratch.resolve("server.log");
      try (ServerProcess server =
          ServerProcess.start(
              log,
              List.of("-Xmx" + heap, "-XX:+ExitOnOutOfMemoryError"),
              "--data=" + scratch.resolve("data"),
              "--metrics=" + Loopback.address(metricsPort),
              "--stall-timeout=" + stallTimeout.toSeconds() + "s")) {
        server.load(corpus);
        new Soak(
                new SoakContext(server, model, new Oracle(model), findings, stallTimeout),
                metricsPort,
                out)
            .run(length, stalled);
      } finally {
        checkLog(log, findings, out);
      }
    }
    findings.faults().forEach(fault -> out.println("FAILED: " + fault));
    if (!findings.faults().isEmpty()) {
      return 1;
    }
    out.println("PASSED");
    return 0;
  }

  /** Slow queries are expected. Any other warning, and any stack trace, is the server's fault. */
  private static void checkLog(Path log, Findings findings, PrintWriter out) throws IOException {
    List<String> complaints =
        Files.readAllLines(log).stream()
            .filter(line -> !line.startsWith("prefixd ") && !line.startsWith("try: "))
            .filter(line -> !line.contains("slow query") && !line.startsWith("WARNING: "))
            .toList();
    if (!complaints.isEmpty()) {
      findings.fault("the server logged " + complaints.size() + " unexpected lines");
      complaints.stream().limit(LOG_LINES_SHOWN).forEach(line -> out.println("server: " + line));
    }
  }

  private static Corpus madeUpWords() {
    String letters = "aaeeiioouyąębcćdgklłmnprsśtwzż";
    SplittableRandom random = new SplittableRandom(0);
    Map<String, Double> weights = new LinkedHashMap<>();
    while (weights.size() < MADE_UP_WORDS) {
      StringBuilder word = new StringBuilder();
      random
          .ints(random.nextInt(3, 14), 0, letters.length())
          .forEach(i -> word.append(letters.charAt(i)));
      weights.put(word.toString(), Math.floor(1 / (1 - random.nextDouble())));
    }
    return Corpus.of("made-up words", weights);
  }
}
