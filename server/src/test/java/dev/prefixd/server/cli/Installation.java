package dev.prefixd.server.cli;

import dev.prefixd.server.testing.Jar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

/** The entry point and the jar, laid out in a folder as the image has them in /usr/local. */
public record Installation(Path folder) {
  public static Installation in(Path folder) throws IOException {
    Files.copy(
        Jar.root().resolve("docker/prefixd"),
        Files.createDirectories(folder.resolve("bin")).resolve("prefixd"),
        StandardCopyOption.COPY_ATTRIBUTES);
    Files.copy(
        Path.of(System.getProperty("prefixd.jar")),
        Files.createDirectories(folder.resolve("lib")).resolve("prefixd.jar"));
    Files.copy(
        Jar.root().resolve("server/jvm-options"),
        folder.resolve("lib/jvm-options"),
        StandardCopyOption.COPY_ATTRIBUTES);
    return new Installation(folder);
  }

  /** A script that runs in the folder and finds prefixd on its path. A server takes a free port. */
  public ProcessBuilder shell(String script, Map<String, String> variables) {
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", script).directory(folder.toFile());
    Map<String, String> environment = shell.environment();
    environment.keySet().removeIf(name -> name.startsWith("PREFIXD_") || name.contains("JAVA"));
    environment.put(
        "PATH",
        String.join(
            File.pathSeparator,
            folder.resolve("bin").toString(),
            Path.of(System.getProperty("java.home"), "bin").toString(),
            environment.get("PATH")));
    environment.put("PREFIXD_LISTEN", "127.0.0.1:0");
    environment.put("PREFIXD_TIMEOUT", "60");
    environment.putAll(variables);
    return shell;
  }

  public Jar.Result run(String script, Map<String, String> variables) {
    return Jar.prefixd().run(shell(script, variables));
  }
}
