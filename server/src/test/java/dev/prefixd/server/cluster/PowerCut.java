package dev.prefixd.server.cluster;

import dev.prefixd.server.testing.Jar;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import net.bytebuddy.ByteBuddy;
import org.apache.ratis.util.FileUtils;

/**
 * Simulates a power cut for one server process. At every sync, {@link SyncRecorder} writes two
 * images of the data folder, both without any unsynced byte. In one, each folder has only the names
 * that it had when it was last synced. In the other, every rename and deletion has reached the
 * disk.
 */
final class PowerCut {
  private final Path data;
  private final Path record;

  /** Each line is a path in the data folder, a tab, and what is there. */
  record Image(List<String> lines) {
    boolean has(String pathPrefix) {
      return lines.stream().anyMatch(line -> line.startsWith(pathPrefix));
    }
  }

  PowerCut(Path data) throws IOException {
    this.data = data;
    this.record = Files.createTempDirectory(data.getParent(), "syncs");
  }

  /** Returns a command that records; with {@code everyImage} false, only the latest images. */
  Jar recording(Jar server, boolean everyImage) throws IOException {
    return server.jvm(
        "-javaagent:" + agent(),
        "-Drecorder.data=" + data,
        "-Drecorder.record=" + record,
        "-Drecorder.every=" + everyImage);
  }

  private Path agent() throws IOException {
    Manifest manifest = new Manifest();
    Attributes fields = manifest.getMainAttributes();
    fields.putValue("Manifest-Version", "1.0");
    fields.putValue("Premain-Class", SyncRecorder.class.getName());
    fields.putValue("Can-Retransform-Classes", "true");
    fields.putValue(
        "Class-Path",
        ByteBuddy.class.getProtectionDomain().getCodeSource().getLocation().toString());
    Path agent = record.resolve("agent.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(agent), manifest)) {
      for (Class<?> type : SyncRecorder.class.getNestMembers()) {
        String name = type.getName().replace('.', '/') + ".class";
        out.putNextEntry(new JarEntry(name));
        try (InputStream bytes = type.getResourceAsStream("/" + name)) {
          bytes.transferTo(out);
        }
      }
    }
    return agent;
  }

  /** The distinct images of both kinds, oldest first. */
  Set<Image> images() throws IOException {
    Set<Image> images = new LinkedHashSet<>();
    for (Path file : files(".*\\.(synced|current)")) {
      images.add(new Image(Files.readAllLines(file)));
    }
    return images;
  }

  /** Leaves of the folder only what the server had synced when it was killed. */
  void loseUnsynced() throws IOException {
    List<Path> synced = files(".*\\.synced");
    restore(new Image(Files.readAllLines(synced.get(synced.size() - 1))));
  }

  void restore(Image image) throws IOException {
    FileUtils.deleteFully(data);
    for (String line : image.lines()) {
      String[] fields = line.split("\t", 2);
      Path path = data.resolve(fields[0]);
      switch (fields[1]) {
        case SyncRecorder.FOLDER -> Files.createDirectory(path);
        case SyncRecorder.EMPTY -> Files.createFile(path);
        default -> Files.copy(Path.of(fields[1]), path);
      }
    }
  }

  private List<Path> files(String pattern) throws IOException {
    try (Stream<Path> files = Files.list(record)) {
      return files.filter(file -> file.toString().matches(pattern)).sorted().toList();
    }
  }
}
