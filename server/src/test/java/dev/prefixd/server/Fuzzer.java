package dev.prefixd.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * Runs Jazzer on a public class with a {@code public static void fuzzerTestOneInput} method.
 *
 * <p>Jazzer takes over the JVM that it runs in, so each target gets one of its own. The run is
 * short and seeded, unless {@code -Dfuzz.seconds=N} asks for a long one with a random seed.
 */
public final class Fuzzer {
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 0);
  private static final int PATIENCE_SECONDS = 600;
  private static final int REPORT_CHARS = 8000;

  private Fuzzer() {}

  /** Fails on a finding, and also if no mutation of {@code seeds} reached new code. */
  public static void run(Class<?> target, Path folder, int runs, List<byte[]> seeds)
      throws IOException, InterruptedException {
    Path corpus = Files.createDirectories(folder.resolve("corpus"));
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(corpus.resolve("seed-" + i), seeds.get(i));
    }
    Path output = folder.resolve("jazzer.txt");
    Process jazzer =
        new ProcessBuilder(command(target, corpus, runs))
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(output.toFile())
            .start();
    try {
      boolean ended = jazzer.waitFor(SECONDS + PATIENCE_SECONDS, TimeUnit.SECONDS);
      String report = Files.readString(output, ISO_8859_1);
      String ending = report.substring(Math.max(0, report.length() - REPORT_CHARS));
      assertThat(ended && jazzer.exitValue() == 0).withFailMessage("%s", ending).isTrue();
      assertThat(report).contains("\tNEW ").containsPattern("Done \\d+ runs");
    } finally {
      jazzer.destroyForcibly();
    }
  }

  private static List<String> command(Class<?> target, Path corpus, int runs) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("-ea", "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.add("com.code_intelligence.jazzer.Jazzer");
    command.add("--target_class=" + target.getName());
    command.add("--instrumentation_includes=dev.prefixd.server.**");
    command.add("--custom_hook_includes=dev.prefixd.server.**");
    command.add("-timeout=120");
    command.addAll(
        SECONDS > 0 ? List.of("-max_total_time=" + SECONDS) : List.of("-seed=1", "-runs=" + runs));
    command.add(corpus.toString());
    return command;
  }
}
