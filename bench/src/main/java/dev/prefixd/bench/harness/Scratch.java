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
    Path parent = Files.createDirectories(Folders.root().resolve("bench/scratch"));
    Scratch scratch = new Scratch(Files.createTempDirectory(parent, "run"));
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
