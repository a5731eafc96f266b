package dev.prefixd.server.cluster;

import dev.prefixd.server.model.IndexOptions;

/**
 * What one entry of the log asks every replica to do. A change too big for one entry is sent as the
 * parts of a stage, which readers never see, and then committed by one more entry.
 */
@SuppressWarnings("ArrayRecordComponent") // Commands are neither compared nor changed.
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

  /** Adds a part to a stage. Part 0 begins the stage. */
  record AddPart(long stage, int number, byte[] bytes) implements Command {}

  /** Applies the encoded write that a stage's parts spell. */
  record CommitWrite(long stage) implements Command {}

  /** Says that a stage holds all entries of a Load, so that every node can begin to pack them. */
  record Seal(long stage, IndexOptions options) implements Command {}

  /** Applies a sealed stage. */
  record CommitLoad(long stage, String index, boolean replace) implements Command {}

  /** Drops a stage, if it exists. Any session may ask for that. */
  record Discard(long stage) implements Command {}
}
