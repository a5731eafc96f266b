package dev.prefixd.server.cli;

import dev.prefixd.server.testing.Jar;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The release archive, unpacked in a folder where scripts then run. */
public record Installation(Path folder) {
  static final Path ARCHIVE = Path.of(System.getProperty("prefixd.release"));

  public static Installation in(Path folder) throws IOException {
    Files.createDirectories(folder);
    Jar.prefixd()
        .run(new ProcessBuilder("tar", "-xzf", ARCHIVE.toString(), "-C", folder.toString()))
        .succeeded();
    return new Installation(folder);
  }

  /** The archive's one folder, which has its name. */
  public Path home() {
    return folder.resolve(ARCHIVE.getFileName().toString().replace(".tar.gz", ""));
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
            home().resolve("bin").toString(),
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
