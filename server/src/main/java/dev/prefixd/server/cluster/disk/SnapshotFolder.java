package dev.prefixd.server.cluster.disk;

import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.cluster.replica.Replica;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.format.CheckpointFile;
import dev.prefixd.server.store.format.FileBlob;
import dev.prefixd.server.store.format.FileBlobStore;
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
public final class SnapshotFolder implements StateMachineStorage {
  private static final Pattern NAME = Pattern.compile("(\\d{1,18})-(\\d{1,18})");
  private static final String STATE_FILE = "replica";
  private static final byte[] MAGIC = "PFXDREPL".getBytes(StandardCharsets.US_ASCII);
  private static final String INCOMING = "incoming-";
  private static final String TRANSFER = "snapshot-";
  private static final int HEADER_BYTES = MAGIC.length + Integer.BYTES;

  private final Path root;
  private final Path folder;
  private final Path scratch;
  private final FileBlobStore blobs;
  private volatile @Nullable SnapshotInfo latest;

  public SnapshotFolder(Path folder, Path scratch, FileBlobStore blobs) throws IOException {
    this.root = folder.resolve("..").normalize();
    this.folder = folder;
    this.scratch = scratch;
    this.blobs = blobs;
    FileUtils.deleteFully(scratch);
    Files.createDirectories(scratch);
    undoInterruptedInstall();
    Files.createDirectories(folder);
    finishInterruptedInstall();
    DiskFolder.sync(root);
  }

  /** Ratis renames the old folder away before it renames the new one in, then cuts its log. */
  private void undoInterruptedInstall() throws IOException {
    for (Path sibling : list(root)) {
      if (sibling.getFileName().toString().startsWith(folder.getFileName() + ".tmp")) {
        if (Files.exists(folder)) {
          FileUtils.deleteFully(sibling);
        } else {
          Files.move(sibling, folder, StandardCopyOption.ATOMIC_MOVE);
        }
      }
    }
  }

  /** What {@link #keepIncoming} kept is whole, which Ratis's copy of it may not be. */
  private void finishInterruptedInstall() throws IOException {
    for (Path sibling : list(root)) {
      String name = sibling.getFileName().toString();
      if (name.startsWith(INCOMING)) {
        Path target = folder.resolve(name.substring(INCOMING.length()));
        FileUtils.deleteFully(target);
        Files.move(sibling, target, StandardCopyOption.ATOMIC_MOVE);
        DiskFolder.sync(folder);
      }
    }
  }

  /**
   * Syncs a snapshot that Ratis has received whole, and links it into a folder beside this one. It
   * then outlives a power cut at any point of Ratis's replacing of this folder.
   */
  public void keepIncoming(String transferId, TermIndex at) throws IOException {
    Path transfer = scratch.resolve(TRANSFER + transferId);
    Path received = transfer.resolve(nameOf(at));
    Path draft = Files.createDirectory(scratch.resolve(TRANSFER + transferId + ".links"));
    for (Path file : list(received)) {
      DiskFolder.sync(file);
      Files.createLink(draft.resolve(file.getFileName()), file);
    }
    for (Path synced : List.of(received, transfer, draft)) {
      DiskFolder.sync(synced);
    }
    // An attempt that failed may have left the same snapshot.
    if (!Files.exists(incoming(at))) {
      Files.move(draft, incoming(at), StandardCopyOption.ATOMIC_MOVE);
    }
    DiskFolder.sync(root);
  }

  /** Makes Ratis's renames durable, and then leaves the links to {@link #deleteTransfers}. */
  void dropIncoming(TermIndex at) throws IOException {
    DiskFolder.sync(root);
    Files.move(incoming(at), scratch.resolve(TRANSFER + "kept"), StandardCopyOption.ATOMIC_MOVE);
    DiskFolder.sync(root);
  }

  private Path incoming(TermIndex at) {
    return folder.resolveSibling(INCOMING + nameOf(at));
  }

  /** Deletes what has been received of any snapshot that is not installed. */
  void deleteTransfers() throws IOException {
    for (Path path : list(scratch)) {
      if (path.getFileName().toString().startsWith(TRANSFER)) {
        FileUtils.deleteFully(path);
      }
    }
  }

  /** Makes an image the latest snapshot. One thread at a time may call this. */
  public void save(TermIndex at, Replica.Image image) throws IOException {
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
      writeState(image, draft.resolve(STATE_FILE));
      CheckpointFile.write(image.checkpoint(), draft.resolve(CheckpointFile.NAME));
      Files.move(draft, pathOf(at), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      FileUtils.deleteFully(draft);
    }
    adopt(at);
  }

  /** Loads the newest snapshot on disk, if there is one, and returns where in the log it is. */
  public @Nullable TermIndex loadInto(Replica replica) throws IOException {
    TermIndex newest = stored().stream().max(TermIndex::compareTo).orElse(null);
    if (newest == null) {
      return null;
    }
    Path snapshot = pathOf(newest);
    // The first release did not sync a snapshot as it arrived.
    for (Path file : list(snapshot)) {
      DiskFolder.sync(file);
    }
    DiskFolder.sync(snapshot);
    DiskFolder.sync(root);
    CheckpointFile.Bases files = name -> blobs.link(snapshot.resolve(name));
    ByteBuffer stored = readState(snapshot.resolve(STATE_FILE));
    int format = stored.getInt();
    byte[] state = new byte[stored.remaining()];
    stored.get(state);
    replica.restore(
        CheckpointFile.read(snapshot.resolve(CheckpointFile.NAME), files), format, state, files);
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
        DiskFolder.deleteWithFiles(pathOf(other));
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
    return folder.resolve(nameOf(at));
  }

  private static String nameOf(TermIndex at) {
    return at.getIndex() + "-" + at.getTerm();
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> paths = Files.list(folder)) {
      return paths.sorted().toList();
    }
  }

  private static void writeState(Replica.Image image, Path file) throws IOException {
    byte[] state = image.state();
    ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + state.length + Integer.BYTES);
    bytes.put(MAGIC).putInt(image.format()).put(state);
    bytes.putInt(checksum(bytes.array(), bytes.position()));
    Files.write(file, bytes.array());
    DiskFolder.sync(file);
  }

  /** Returns the format, followed by the state. */
  private static ByteBuffer readState(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)
        || ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes, end)) {
      throw new IOException(file + " is damaged");
    }
    if (ByteBuffer.wrap(bytes).getInt(MAGIC.length) > Proposal.NEWEST_FORMAT) {
      throw new IOException(file + " was written by a newer prefixd; upgrade this node");
    }
    return ByteBuffer.wrap(bytes, MAGIC.length, end - MAGIC.length);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }

  /** The position of the latest snapshot, or -1. */
  public long position() {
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
