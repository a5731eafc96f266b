package dev.prefixd.server.cluster.replica;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Lets each proposal apply at most once, however often its node had to send it. A node has one
 * session, which remembers only the proposals that the node may still send again. No clock is
 * involved, so every replica decides alike. Not thread-safe.
 */
final class Sessions {
  private final Map<Long, Session> byId = new TreeMap<>();

  private static final class Session {
    final String node;
    final long process;
    final NavigableSet<Long> applied = new TreeSet<>();
    long floor;

    Session(String node, long process) {
      this.node = node;
      this.process = process;
    }
  }

  /** Returns the id of the process's session: {@code revision}, unless it already has one. */
  long open(String node, long process, long revision) {
    for (Map.Entry<Long, Session> entry : byId.entrySet()) {
      if (entry.getValue().node.equals(node) && entry.getValue().process == process) {
        return entry.getKey();
      }
    }
    byId.values().removeIf(session -> session.node.equals(node));
    byId.put(revision, new Session(node, process));
    return revision;
  }

  boolean isOpen(long id) {
    return byId.containsKey(id);
  }

  /** The node of an open session. */
  String node(long id) {
    return get(id).node;
  }

  /** Records a proposal of an open session, and says whether it is to be applied. */
  boolean admit(Proposal proposal) {
    Session session = get(proposal.session());
    if (proposal.floor() > session.floor) {
      session.floor = proposal.floor();
      session.applied.headSet(session.floor).clear();
    }
    return proposal.sequence() >= session.floor && session.applied.add(proposal.sequence());
  }

  private Session get(long id) {
    Session session = byId.get(id);
    if (session == null) {
      throw new IllegalArgumentException("session " + id + " is not open");
    }
    return session;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeInt(byId.size());
    for (Map.Entry<Long, Session> entry : byId.entrySet()) {
      Session session = entry.getValue();
      out.writeLong(entry.getKey());
      out.writeUTF(session.node);
      out.writeLong(session.process);
      out.writeLong(session.floor);
      out.writeInt(session.applied.size());
      for (long sequence : session.applied) {
        out.writeLong(sequence);
      }
    }
  }

  /** Replaces every session with those that {@link #writeTo} wrote. */
  void readFrom(DataInput in) throws IOException {
    byId.clear();
    for (int sessions = in.readInt(); sessions > 0; sessions--) {
      long id = in.readLong();
      Session session = new Session(in.readUTF(), in.readLong());
      session.floor = in.readLong();
      for (int sequences = in.readInt(); sequences > 0; sequences--) {
        session.applied.add(in.readLong());
      }
      byId.put(id, session);
    }
  }
}
