package dev.prefixd.server.cluster.node;

import dev.prefixd.server.model.RejectedException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Shows and changes who is in the cluster. The methods block, and fail with {@link
 * RejectedException}.
 */
public interface Membership {
  Status status();

  /** Returns once a node that was waiting to be added has the data and a vote. */
  void add(Member member);

  void remove(String id);

  /**
   * The cluster as one node sees it.
   *
   * @param problem why the node serves no reads or takes no writes
   */
  record Status(
      String nodeId,
      @Nullable String leaderId,
      long term,
      long revision,
      boolean serving,
      @Nullable String problem,
      List<MemberStatus> members,
      int logFormat) {}

  /** The positions are on the scale of revisions, and 0 where there is none. */
  record MemberStatus(Member member, State state, long appliedPosition, long snapshotPosition) {}

  /** What a member says of itself. */
  enum State {
    LEADER,
    FOLLOWER,
    UNREACHABLE
  }
}
