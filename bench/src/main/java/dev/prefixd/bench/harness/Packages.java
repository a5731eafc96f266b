package dev.prefixd.bench.harness;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Installs corpora and peers by package name, into the cache. */
public final class Packages {
  private Packages() {}

  /**
   * Finds a file of Debian packages: the system's if it has one, else an unpacked copy. Unpacking
   * runs no install script, so it needs no root and starts no service.
   *
   * @param file its path, without the leading slash
   */
  public static Path debian(String file, String... packages) throws IOException {
    Path installed = Path.of("/", file);
    return Files.exists(installed) ? installed : unpack(file, List.of(packages));
  }

  private static Path unpack(String file, List<String> packages) throws IOException {
    Path tree = Folders.cache().resolve("debian-" + packages.get(0));
    if (!Files.exists(tree)) {
      System.err.println("Fetching Debian's " + String.join(", ", packages) + "...");
      Path work = Files.createTempDirectory(Folders.cache(), "download");
      Path log = work.resolve("log");
      List<String> download = new ArrayList<>(List.of("apt-get", "download"));
      download.addAll(packages);
      Child.run(
          "apt-get download (which needs package lists from apt-get update)",
          new ProcessBuilder(download).directory(work.toFile()),
          log);
      Path partial = work.resolve("tree");
      try (DirectoryStream<Path> archives = Files.newDirectoryStream(work, "*.deb")) {
        for (Path archive : archives) {
          Child.run(
              "dpkg-deb",
              new ProcessBuilder("dpkg-deb", "-x", archive.toString(), partial.toString()),
              log);
          Files.delete(archive);
        }
      }
      Files.move(partial, tree);
      Files.delete(log);
      Files.delete(work);
    }
    return tree.resolve(file);
  }

  /** Fetches one file from Maven Central, named as {@code group:artifact:version:type}. */
  public static Path maven(String coordinates) throws IOException {
    return Folders.cached(
        coordinates.replace(':', '-'),
        to -> {
          System.err.println("Fetching Maven's " + coordinates + "...");
          try (Scratch work = Scratch.create()) {
            Path copies = work.resolve("copies");
            Child.run(
                "mvn",
                new ProcessBuilder(
                        "mvn",
                        "-q",
                        "-B",
                        "dependency:copy",
                        "-Dartifact=" + coordinates,
                        "-DoutputDirectory=" + copies)
                    .directory(work.folder().toFile()),
                work.resolve("log"));
            try (Stream<Path> files = Files.list(copies)) {
              Files.move(files.findFirst().orElseThrow(), to, StandardCopyOption.REPLACE_EXISTING);
            }
          }
        });
  }

  /** Installs a package of conda-forge, and returns its program of the same name. */
  public static Path conda(String name, String version) throws IOException {
    Path folder =
        Folders.cachedFolder(
            "conda-" + name + "-" + version,
            to -> {
              System.err.println("Fetching conda-forge's " + name + " " + version + "...");
              Child.run(
                  "micromamba",
                  new ProcessBuilder(
                      "micromamba",
                      "create",
                      "--yes",
                      "--prefix",
                      to.resolve("env").toString(),
                      "--channel",
                      "conda-forge",
                      name + "=" + version),
                  to.resolve("log"));
            });
    return folder.resolve("env/bin").resolve(name);
  }

  /** Installs an npm package, and writes what a Node script that requires it prints. */
  public static void npm(String nameAndVersion, String script, Path output) throws IOException {
    System.err.println("Fetching npm's " + nameAndVersion + "...");
    try (Scratch work = Scratch.create()) {
      Path log = work.resolve("log");
      Child.run(
          "npm",
          new ProcessBuilder(
                  "npm",
                  "install",
                  "--prefix",
                  ".",
                  "--ignore-scripts",
                  "--no-audit",
                  nameAndVersion)
              .directory(work.folder().toFile()),
          log);
      Child.run(
          "node",
          new ProcessBuilder("node", "-e", script)
              .directory(work.folder().toFile())
              .redirectOutput(output.toFile()),
          log);
    }
  }
}
