package dev.prefixd.bench.harness;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A folder for one run. It lies in the checkout because the system's temporary folder is often held
 * in memory, where an fsync costs nothing.
 */
public final class Scratch implements AutoCloseable {
  private final Path folder;

  private Scratch(Path folder) {
    this.folder = folder;
  }

  public static Scratch create() throws IOException {
    return in(Files.createDirectories(Folders.root().resolve("bench/scratch")));
  }

  /**
   * A folder in the system's temporary one, for a peer that runs as a user who may not see the
   * checkout.
   */
  public static Scratch outsideCheckout() throws IOException {
    return in(Path.of(System.getProperty("java.io.tmpdir")));
  }

  private static Scratch in(Path parent) throws IOException {
    Scratch scratch = new Scratch(Files.createTempDirectory(parent, "prefixd-bench"));
    Leftovers.folders.add(scratch);
    return scratch;
  }

  public Path folder() {
    return folder;
  }

  public Path resolve(String name) {
    return folder.resolve(name);
  }

  @Override
  public synchronized void close() throws IOException {
    if (Files.exists(folder)) {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    Leftovers.folders.remove(this);
  }
}
