package dev.prefixd.bench.harness;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/** Where the benchmarks find the project and keep their files. */
public final class Folders {
  private Folders() {}

  /** Writes one file, or fills one folder. */
  @FunctionalInterface
  public interface Maker {
    void make(Path file) throws IOException;
  }

  /** The checkout. */
  public static Path root() {
    return Path.of(System.getProperty("prefixd.root", "")).toAbsolutePath();
  }

  public static Path serverJar() {
    return root().resolve("server/target/prefixd.jar");
  }

  /** The latest full run of each benchmark. */
  public static Path results() {
    return root().resolve("bench/results");
  }

  /** The sizes of all files in and below a folder. */
  public static long bytes(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  /** Syncs a file, which the kernel would else write out during a timed turn. */
  public static Path synced(Path file) throws IOException {
    try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    return file;
  }

  /** Packages, corpora and peers' structures: what stays the same whatever prefixd's code does. */
  static Path cache() throws IOException {
    String configured = System.getenv("XDG_CACHE_HOME");
    Path caches =
        configured == null || configured.isEmpty()
            ? Path.of(System.getProperty("user.home"), ".cache")
            : Path.of(configured);
    return Files.createDirectories(caches.resolve("prefixd-bench"));
  }

  /** Returns a folder of the cache, filled first if need be. An interrupted maker leaves none. */
  public static Path cachedFolder(String name, Maker maker) throws IOException {
    Path folder = cache().resolve(name);
    if (!Files.exists(folder)) {
      Path partial = Files.createTempDirectory(cache(), name + ".partial");
      try {
        maker.make(partial);
        Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        if (Files.exists(partial)) {
          MoreFiles.deleteRecursively(partial, RecursiveDeleteOption.ALLOW_INSECURE);
        }
      }
    }
    return folder;
  }

  /** Returns a file of the cache, made first if need be. An interrupted maker leaves none. */
  public static Path cached(String name, Maker maker) throws IOException {
    Path file = cache().resolve(name);
    if (!Files.exists(file)) {
      Path partial = Files.createTempFile(cache(), name, ".partial");
      try {
        maker.make(partial);
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    }
    return file;
  }
}
