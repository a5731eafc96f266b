package dev.prefixd.server.cluster;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.none;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.asm.Advice;

/**
 * A Java agent that sees every sync of a server, Ratis's too, and records what a power cut would
 * leave of its data folder. A file keeps the bytes that it had when it was last synced. {@link
 * PowerCut} attaches it, and describes the images that it writes.
 */
public final class SyncRecorder {
  static final String FOLDER = "/";
  static final String EMPTY = "-";

  private static final Map<Object, Path> syncedBytes = new HashMap<>();
  private static final Map<Object, Map<String, Inode>> syncedNames = new HashMap<>();

  /** Kept open, so that no later file gets the inode of one that an image may still name. */
  private static final Map<Object, FileChannel> pinned = new HashMap<>();

  private static Path data;
  private static Path record;
  private static boolean keepsEveryImage;
  private static int images;
  private static int copies;

  record Inode(Object key, boolean isFolder) {}

  private interface Listing {
    Map<String, Inode> of(Path folder, Inode inode) throws IOException;
  }

  private SyncRecorder() {}

  /** Is copied into the JDK's class, from where this one can only be reached by name. */
  public static final class BeforeForce {
    private BeforeForce() {}

    @Advice.OnMethodEnter
    public static void enter(@Advice.FieldValue("path") String path) throws Exception {
      ClassLoader.getSystemClassLoader()
          .loadClass("dev.prefixd.server.cluster.SyncRecorder")
          .getMethod("syncing", String.class)
          .invoke(null, path);
    }
  }

  public static void premain(String unused, Instrumentation jvm) throws IOException {
    data = Files.createDirectories(Path.of(System.getProperty("recorder.data")));
    record = Path.of(System.getProperty("recorder.record"));
    keepsEveryImage = Boolean.getBoolean("recorder.every");
    try (Stream<Path> existing = Files.walk(data)) {
      for (Path path : existing.toList()) {
        makeDurable(path);
      }
    }
    writeImages();
    new AgentBuilder.Default()
        .disableClassFormatChanges()
        .with(AgentBuilder.RedefinitionStrategy.RETRANSFORMATION)
        .ignore(none())
        .type(named("sun.nio.ch.FileChannelImpl"))
        .transform(
            (type, description, loader, module, domain) ->
                type.visit(Advice.to(BeforeForce.class).on(named("force"))))
        .installOn(jvm);
  }

  public static synchronized void syncing(String name) throws IOException {
    Path path = Path.of(name).toAbsolutePath().normalize();
    if (!path.startsWith(data) || !Files.exists(path)) {
      return;
    }
    if (keepsEveryImage) {
      writeImages();
    }
    Path replaced = makeDurable(path);
    writeImages();
    if (replaced != null && !keepsEveryImage) {
      Files.delete(replaced);
    }
  }

  /** Returns the copy of a file's earlier bytes, if there is one. */
  private static Path makeDurable(Path path) throws IOException {
    Inode inode = inode(path);
    if (inode.isFolder()) {
      syncedNames.put(inode.key(), list(path));
      return null;
    }
    return syncedBytes.put(inode.key(), Files.copy(path, record.resolve(copies++ + ".bytes")));
  }

  private static void writeImages() throws IOException {
    String number = "%06d".formatted(keepsEveryImage ? images++ : 0);
    Listing synced = (folder, inode) -> syncedNames.getOrDefault(inode.key(), Map.of());
    write(number + ".synced", image(synced));
    // Other threads go on renaming, so a walk counts only if the next one agrees.
    List<String> current = null;
    for (List<String> previous = null; current == null || !current.equals(previous); ) {
      previous = current;
      try {
        current = image((folder, inode) -> list(folder));
      } catch (NoSuchFileException moved) {
        current = null;
      }
    }
    write(number + ".current", current);
  }

  private static List<String> image(Listing listing) throws IOException {
    List<String> lines = new ArrayList<>();
    addTo(lines, data, inode(data), listing);
    return lines;
  }

  private static void addTo(List<String> lines, Path path, Inode inode, Listing listing)
      throws IOException {
    Path bytes = syncedBytes.get(inode.key());
    String contents = inode.isFolder() ? FOLDER : bytes == null ? EMPTY : bytes.toString();
    lines.add(data.relativize(path) + "\t" + contents);
    if (inode.isFolder()) {
      for (Map.Entry<String, Inode> child : listing.of(path, inode).entrySet()) {
        addTo(lines, path.resolve(child.getKey()), child.getValue(), listing);
      }
    }
  }

  private static void write(String name, List<String> lines) throws IOException {
    Path draft = Files.write(record.resolve("draft"), lines);
    Files.move(draft, record.resolve(name), StandardCopyOption.ATOMIC_MOVE);
  }

  private static Map<String, Inode> list(Path folder) throws IOException {
    Map<String, Inode> children = new TreeMap<>();
    try (Stream<Path> paths = Files.list(folder)) {
      for (Path path : paths.toList()) {
        try {
          children.put(path.getFileName().toString(), inode(path));
        } catch (NoSuchFileException moved) {
          return list(folder);
        }
      }
    }
    return children;
  }

  private static Inode inode(Path path) throws IOException {
    BasicFileAttributes file = Files.readAttributes(path, BasicFileAttributes.class);
    if (!pinned.containsKey(file.fileKey())) {
      pinned.put(file.fileKey(), FileChannel.open(path));
    }
    return new Inode(file.fileKey(), file.isDirectory());
  }
}
