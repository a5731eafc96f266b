package dev.prefixd.server.cluster;

import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.store.CheckpointFile;
import dev.prefixd.server.store.DiskFolder;
import dev.prefixd.server.store.FileBlob;
import dev.prefixd.server.store.FileBlobStore;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.FileInfo;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.SnapshotRetentionPolicy;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.impl.FileListSnapshotInfo;
import org.apache.ratis.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * The snapshots on disk. Each is a folder named {@code POSITION-TERM}, which appears by a rename:
 * the catalog's checkpoint, the rest of the replica's state, and hard links to the bases and parts
 * that those two name. The live catalog uses other links to the same files, because Ratis replaces
 * this whole folder when it installs a leader's snapshot.
 */
final class SnapshotFolder implements StateMachineStorage {
  private static final Pattern NAME = Pattern.compile("(\\d{1,18})-(\\d{1,18})");
  private static final String STATE_FILE = "replica";
  private static final byte[] MAGIC = "PFXDREPL".getBytes(StandardCharsets.US_ASCII);
  private static final int FORMAT = 1;
  private static final int HEADER_BYTES = MAGIC.length + Integer.BYTES;

  private final Path folder;
  private final Path scratch;
  private final FileBlobStore blobs;
  private volatile @Nullable SnapshotInfo latest;

  SnapshotFolder(Path folder, Path scratch, FileBlobStore blobs) throws IOException {
    this.folder = folder;
    this.scratch = scratch;
    this.blobs = blobs;
    FileUtils.deleteFully(scratch);
    Files.createDirectories(scratch);
    undoInterruptedInstall();
    Files.createDirectories(folder);
    DiskFolder.sync(folder.resolve(".."));
  }

  /** Ratis renames the old folder away before it renames the new one in, then cuts its log. */
  private void undoInterruptedInstall() throws IOException {
    for (Path sibling : list(folder.resolve(".."))) {
      if (sibling.getFileName().toString().startsWith(folder.getFileName() + ".tmp")) {
        if (Files.exists(folder)) {
          FileUtils.deleteFully(sibling);
        } else {
          Files.move(sibling, folder, StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
  }

  /** Makes an image the latest snapshot. One thread at a time may call this. */
  void save(TermIndex at, Replica.Image image) throws IOException {
    Path draft = scratch.resolve("draft");
    try {
      Files.createDirectory(draft);
      List<FileBlob> files = new ArrayList<>(image.parts());
      for (Checkpoint.IndexImage index : image.checkpoint().indexes()) {
        if (index.base().blob() instanceof FileBlob base) {
          files.add(base);
        }
      }
      for (FileBlob file : files) {
        Files.createLink(draft.resolve(file.path().getFileName()), file.path());
      }
      writeState(image.state(), draft.resolve(STATE_FILE));
      CheckpointFile.write(image.checkpoint(), draft.resolve(CheckpointFile.NAME));
      Files.move(draft, pathOf(at), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      FileUtils.deleteFully(draft);
    }
    adopt(at);
  }

  /** Loads the newest snapshot on disk, if there is one, and returns where in the log it is. */
  @Nullable TermIndex loadInto(Replica replica) throws IOException {
    TermIndex newest = stored().stream().max(TermIndex::compareTo).orElse(null);
    if (newest == null) {
      return null;
    }
    Path snapshot = pathOf(newest);
    // Ratis does not sync the files that it receives.
    for (Path file : list(snapshot)) {
      DiskFolder.sync(file);
    }
    DiskFolder.sync(snapshot);
    DiskFolder.sync(folder.resolve(".."));
    CheckpointFile.Bases files = name -> blobs.link(snapshot.resolve(name));
    byte[] state = readState(snapshot.resolve(STATE_FILE));
    replica.restore(
        CheckpointFile.read(snapshot.resolve(CheckpointFile.NAME), files), state, files);
    adopt(newest);
    return newest;
  }

  private synchronized void adopt(TermIndex at) throws IOException {
    SnapshotInfo previous = latest;
    if (previous != null && previous.getIndex() > at.getIndex()) {
      return;
    }
    DiskFolder.sync(folder);
    List<FileInfo> files =
        list(pathOf(at)).stream()
            .filter(file -> !file.toString().endsWith(".md5"))
            .map(file -> new FileInfo(file, null))
            .toList();
    latest = new FileListSnapshotInfo(files, at);
    for (TermIndex other : stored()) {
      if (other.getIndex() < at.getIndex()) {
        FileUtils.deleteFully(pathOf(other));
      }
    }
  }

  private List<TermIndex> stored() throws IOException {
    List<TermIndex> found = new ArrayList<>();
    for (Path path : list(folder)) {
      Matcher name = NAME.matcher(path.getFileName().toString());
      if (name.matches()) {
        found.add(TermIndex.valueOf(Long.parseLong(name.group(2)), Long.parseLong(name.group(1))));
      }
    }
    return found;
  }

  private Path pathOf(TermIndex at) {
    return folder.resolve(at.getIndex() + "-" + at.getTerm());
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> paths = Files.list(folder.normalize())) {
      return paths.sorted().toList();
    }
  }

  private static void writeState(byte[] state, Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + state.length + Integer.BYTES);
    bytes.put(MAGIC).putInt(FORMAT).put(state);
    bytes.putInt(checksum(bytes.array(), bytes.position()));
    Files.write(file, bytes.array());
    DiskFolder.sync(file);
  }

  private static byte[] readState(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw new IOException(file + " is damaged");
    }
    if (ByteBuffer.wrap(bytes).getInt(MAGIC.length) != FORMAT) {
      throw new IOException(file + " was written by a newer prefixd; upgrade this node");
    }
    return Arrays.copyOfRange(bytes, HEADER_BYTES, end);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** The position of the latest snapshot, or -1. */
  long position() {
    SnapshotInfo snapshot = latest;
    return snapshot == null ? -1 : snapshot.getIndex();
  }

  @Override
  public @Nullable SnapshotInfo getLatestSnapshot() {
    return latest;
  }

  @Override
  public File getSnapshotDir() {
    return folder.toFile();
  }

  @Override
  public File getTmpDir() {
    return scratch.toFile();
  }

  @Override
  public void init(RaftStorage storage) {}

  @Override
  public void format() {}

  @Override
  public void cleanupOldSnapshots(SnapshotRetentionPolicy policy) {}
}
