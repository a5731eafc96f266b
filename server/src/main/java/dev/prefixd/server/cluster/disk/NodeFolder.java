package dev.prefixd.server.cluster.disk;

import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Peers;
import dev.prefixd.server.store.LocalLog;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FolderLock;
import java.io.Closeable;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.UUID;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.util.FileUtils;
import org.jspecify.annotations.Nullable;

/**
 * A node's data folder, locked, and the marker in it that says whose it is and how far the node has
 * come in joining. The marker also keeps a single server from opening the folder.
 */
public final class NodeFolder implements Closeable {
  public static final String MARKER = "cluster-node";
  public static final String REMEDY =
      "if a majority of the cluster is running, empty this node's data folder and start it again";

  private static final String FORMAT = "1";
  private static final List<String> SUBFOLDERS = List.of("raft", "snapshots", "live", "scratch");

  private final Path root;
  private final Member self;
  private final FolderLock lock;
  private volatile State state = new State(Phase.BLANK, null);

  /** The names are stored. */
  public enum Phase {
    /** It belongs to no cluster. */
    BLANK,
    /** It has lost its data, and is having the member that it was removed. */
    EVICTING,
    /** That member is gone, and the node is having itself added. */
    REJOINING,
    /** It has entered a cluster, and never caught up. */
    ENTERED,
    /** It has caught up at least once, so what it holds is worth serving. */
    SERVED
  }

  /** The group's members are the founders, or none if the node came later. */
  private record State(Phase phase, @Nullable RaftGroup cluster) {}

  private NodeFolder(Path root, Member self, FolderLock lock) {
    this.root = root;
    this.self = self;
    this.lock = lock;
  }

  public static NodeFolder open(Path root, Member self) throws IOException {
    NodeFolder folder = new NodeFolder(root, self, FolderLock.acquire(root));
    try {
      folder.recover();
      return folder;
    } catch (IOException | RuntimeException e) {
      folder.close();
      throw e;
    }
  }

  private void recover() throws IOException {
    if (Files.exists(root.resolve(MARKER))) {
      state = readMarker();
    } else {
      checkUnused();
      record(Phase.BLANK, null);
    }
    if (phase() == Phase.BLANK) {
      // All that can be here is the seed of a cluster that was never founded.
      FileUtils.deleteFully(snapshots());
    } else if (phase() == Phase.SERVED && !Files.exists(segments().resolve("raft-meta"))) {
      // Ratis would silently start an empty log, and vote as if it had lost nothing.
      throw new IOException("the log in " + log() + " is missing; " + REMEDY);
    }
  }

  private void checkUnused() throws IOException {
    if (LocalLog.holdsData(root)) {
      throw new IOException(
          root
              + " holds a single server's data; to make a cluster of it, take a backup and start"
              + " every node with an empty folder and --seed BACKUP");
    }
    for (String name : SUBFOLDERS) {
      if (Files.exists(root.resolve(name))) {
        throw new IOException(
            "%s holds %s but no file %s; give the node an empty folder"
                .formatted(root, name, MARKER));
      }
    }
  }

  private State readMarker() throws IOException {
    Path file = root.resolve(MARKER);
    try {
      Properties fields = new Properties();
      fields.load(new StringReader(Files.readString(file, StandardCharsets.ISO_8859_1)));
      if (Integer.parseInt(fields.getProperty("format", "")) > Integer.parseInt(FORMAT)) {
        throw new IOException(file + " was written by a newer prefixd; upgrade this node");
      }
      Phase phase = Phase.valueOf(fields.getProperty("phase", ""));
      if (phase == Phase.BLANK) {
        return new State(phase, null);
      }
      Member owner = Member.parse(fields.getProperty("node", ""));
      if (!owner.equals(self)) {
        throw new IOException(
            "%s belongs to %s, not to %s; a node with another id or address needs an empty folder"
                .formatted(root, owner, self));
      }
      List<Member> founders =
          Arrays.stream(fields.getProperty("founders", "").split(","))
              .filter(text -> !text.isEmpty())
              .map(Member::parse)
              .toList();
      RaftGroupId id = RaftGroupId.valueOf(UUID.fromString(fields.getProperty("cluster", "")));
      return new State(phase, RaftGroup.valueOf(id, Peers.peers(founders)));
    } catch (IllegalArgumentException e) {
      throw new IOException(file + " is damaged; " + REMEDY, e);
    }
  }

  /** Durably moves on to another phase. */
  public void record(Phase phase, @Nullable RaftGroup cluster) throws IOException {
    StringBuilder text = new StringBuilder("format=" + FORMAT + "\nphase=" + phase + "\n");
    if (cluster != null) {
      text.append("node=").append(self).append('\n');
      text.append("cluster=").append(cluster.getGroupId().getUuid()).append('\n');
      text.append("founders=").append(Member.join(Peers.members(cluster.getPeers()))).append('\n');
    }
    Path draft = root.resolve(MARKER + ".new");
    Files.writeString(draft, text);
    DiskFolder.sync(draft);
    Files.move(draft, root.resolve(MARKER), StandardCopyOption.ATOMIC_MOVE);
    DiskFolder.sync(root);
    state = new State(phase, cluster);
  }

  public Phase phase() {
    return state.phase();
  }

  /** The cluster of a node that is not blank. */
  public RaftGroup cluster() {
    RaftGroup cluster = state.cluster();
    if (cluster == null) {
      throw new IllegalStateException("the node is blank");
    }
    return cluster;
  }

  public boolean hasEntered() {
    return phase() != Phase.BLANK && phase() != Phase.EVICTING;
  }

  public Path log() {
    return root.resolve("raft");
  }

  /** Where Ratis keeps the files of the log. */
  public Path segments() {
    return log().resolve(cluster().getGroupId().getUuid().toString()).resolve("current");
  }

  public Path snapshots() {
    return root.resolve("snapshots");
  }

  /** The files in use. They are links, or can be made again from the log. */
  public Path live() {
    return root.resolve("live");
  }

  public Path scratch() {
    return root.resolve("scratch");
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
