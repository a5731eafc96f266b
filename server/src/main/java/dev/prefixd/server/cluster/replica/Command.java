package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.model.IndexOptions;

/**
 * What a proposal asks every replica to do. A change too big for one entry is sent as the parts of
 * an upload, which readers never see, and then committed by one more entry.
 */
@SuppressWarnings("ArrayRecordComponent")
public // Commands are neither compared nor changed.
sealed interface Command {
  /** The most bytes of a change in one entry. Ratis cannot send an entry of several megabytes. */
  int PART_BYTES = 1 << 20;

  /**
   * Starts a session for a process, ending that of the node's previous process. It changes nothing
   * if the process has one, and so also serves to learn when a node has caught up.
   */
  record OpenSession(String node, long process) implements Command {}

  /** Applies an encoded write, as of the time of the entry and not its own. */
  record Apply(byte[] write) implements Command {}

  /** Adds a part to an upload. Part 0 begins the upload. */
  record AddPart(long upload, int number, byte[] bytes) implements Command {}

  /** Applies an upload. */
  sealed interface Commit extends Command {
    long upload();
  }

  /** Applies the encoded write that an upload's parts spell. */
  record CommitWrite(long upload) implements Commit {}

  /** Says that an upload holds all entries of a Load, so that every node can begin to pack them. */
  record Pack(long upload, IndexOptions options) implements Command {}

  /** Applies a complete upload. It may keep weights since format 3. */
  record CommitLoad(long upload, String index, boolean replace, boolean keepWeights)
      implements Commit {
    Change.Load of(Base packed) {
      return new Change.Load(index, replace, keepWeights, packed);
    }
  }

  /** Drops an upload, if it exists. Any session may ask for that. */
  record Discard(long upload) implements Command {}

  /**
   * Announces a commit, so that every node can do its heavy part in the background. The catalog
   * prepares one change of an index at a time, so all nodes must begin them in one order: the
   * log's. Since format 2.
   */
  record Prepare(Commit commit) implements Command {}

  /** Lets the entries after it use a newer format. See {@link FormatGate}. Since format 2. */
  record RaiseFormat(int format) implements Command {}
}
