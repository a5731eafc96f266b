package dev.prefixd.server.cluster.write;

import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.replica.Command;
import dev.prefixd.server.cluster.replica.Proposal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The commands of a {@link Proposer} that have no answer yet. Each is unsent, in flight with a
 * group, or committed and waiting to be applied here. For one thread.
 */
final class PendingCommands {
  static final class Waiting {
    final Command command;
    final CompletableFuture<Outcome> answer = new CompletableFuture<>();
    private final long createdNanos = System.nanoTime();
    private long sequence;
    @Nullable Group sentIn;

    Waiting(Command command) {
      this.command = command;
    }
  }

  /** The commands of one entry. */
  static final class Group {
    final List<Waiting> commands = new ArrayList<>();
    final List<byte[]> proposals = new ArrayList<>();
    final long createdNanos = System.nanoTime();
  }

  private final NavigableMap<Long, Waiting> bySequence = new TreeMap<>();
  private final NavigableMap<Long, Waiting> unsent = new TreeMap<>();
  private final Set<Group> inFlight = new HashSet<>();
  private long nextSequence;

  void add(Waiting command) {
    command.sequence = nextSequence++;
    bySequence.put(command.sequence, command);
    unsent.put(command.sequence, command);
  }

  boolean contains(Command command) {
    return bySequence.values().stream().anyMatch(each -> command.equals(each.command));
  }

  int unsentCount() {
    return unsent.size();
  }

  boolean hasInFlight() {
    return !inFlight.isEmpty();
  }

  /**
   * Puts in flight the oldest unsent commands that may go: as many as fit an entry, or else one.
   *
   * @return null if there is none
   */
  @Nullable Group nextGroup(long session, Predicate<Command> mayGo, boolean several) {
    Group group = new Group();
    int bytes = 0;
    for (Iterator<Waiting> waiting = unsent.values().iterator(); waiting.hasNext(); ) {
      Waiting next = waiting.next();
      if (!mayGo.test(next.command)) {
        continue;
      }
      byte[] proposal =
          new Proposal(session, next.sequence, bySequence.firstKey(), next.command).encode();
      if (bytes > 0 && bytes + proposal.length > Command.PART_BYTES) {
        break;
      }
      waiting.remove();
      next.sentIn = group;
      group.commands.add(next);
      group.proposals.add(proposal);
      bytes += proposal.length;
      if (!several) {
        break;
      }
    }
    if (group.commands.isEmpty()) {
      return null;
    }
    inFlight.add(group);
    return group;
  }

  /** Returns false if the group was no longer in flight. */
  boolean endFlight(Group group) {
    return inFlight.remove(group);
  }

  /** Makes the unanswered commands of a group unsent, once its flight has ended. */
  void sendAgain(Group group) {
    for (Waiting command : group.commands) {
      if (bySequence.containsKey(command.sequence)) {
        unsent.put(command.sequence, command);
      }
    }
  }

  void sendAllAgain() {
    inFlight.forEach(this::sendAgain);
    inFlight.clear();
  }

  @Nullable Waiting remove(long sequence) {
    unsent.remove(sequence);
    return bySequence.remove(sequence);
  }

  /** Takes out the oldest command, if it has waited for longer than this. */
  @Nullable Waiting removeOlderThan(Duration age) {
    var oldest = bySequence.firstEntry();
    return oldest != null && System.nanoTime() - oldest.getValue().createdNanos > age.toNanos()
        ? remove(oldest.getKey())
        : null;
  }

  List<Waiting> removeAll() {
    List<Waiting> all = new ArrayList<>(bySequence.values());
    bySequence.clear();
    unsent.clear();
    inFlight.clear();
    return all;
  }
}
