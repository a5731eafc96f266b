package dev.prefixd.server.cluster.ratis;

import com.google.common.reflect.Reflection;
import dev.prefixd.server.cluster.disk.LogSync;
import dev.prefixd.server.cluster.disk.SnapshotReceiver;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Peers;
import dev.prefixd.server.model.RejectedException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.GroupInfoRequest;
import org.apache.ratis.protocol.GroupListRequest;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.server.RaftServer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stands between the peer port and Ratis, and adds the checks and syncs that Ratis leaves out. */
public final class PeerFilter {
  private static final Logger LOG = LoggerFactory.getLogger(PeerFilter.class);

  private final RaftPeerId self;
  private final LogSync logSync;
  private final SnapshotReceiver snapshots;
  private final Handover handover;
  private final Consumer<Member> checkNewMember;
  private volatile boolean warned;

  /** {@code checkNewMember} refuses a node with a {@link RejectedException}. */
  public PeerFilter(
      Member self,
      LogSync logSync,
      SnapshotReceiver snapshots,
      Handover handover,
      Consumer<Member> checkNewMember) {
    this.self = Peers.id(self);
    this.logSync = logSync;
    this.snapshots = snapshots;
    this.handover = handover;
    this.checkNewMember = checkNewMember;
  }

  /** A proxy, because the interface has dozens of methods and Ratis may add more. */
  RaftServer around(RaftServer ratis) {
    return Reflection.newProxy(
        RaftServer.class, (proxy, method, arguments) -> call(ratis, method, arguments));
  }

  private @Nullable Object call(RaftServer ratis, Method method, Object @Nullable [] arguments)
      throws Throwable {
    Object request = arguments == null ? null : arguments[0];
    checkAddressee(addresseeOf(request));
    if (request instanceof InstallSnapshotRequestProto chunk) {
      return snapshots.receive(chunk, ratis);
    }
    if (request instanceof RaftClientRequest client && client.getMessage() != null) {
      handover.checkTakesWrites();
    }
    if (request instanceof SetConfigurationRequest change) {
      checkNewMembers(change.getArguments());
    }
    Object reply;
    try {
      reply = method.invoke(ratis, arguments);
    } catch (InvocationTargetException e) {
      throw e.getTargetException();
    }
    if (request instanceof RequestVoteRequestProto vote && !vote.getPreVote()) {
      // A node that forgot its vote could give a second one in the same term.
      logSync.sync();
    }
    return reply;
  }

  /** Null if any node may answer, as when it is asked who it is. */
  private static @Nullable RaftPeerId addresseeOf(@Nullable Object request) {
    if (request instanceof AppendEntriesRequestProto append) {
      return addressee(append.getServerRequest());
    } else if (request instanceof RequestVoteRequestProto vote) {
      return addressee(vote.getServerRequest());
    } else if (request instanceof InstallSnapshotRequestProto chunk) {
      return addressee(chunk.getServerRequest());
    } else if (request instanceof StartLeaderElectionRequestProto handOver) {
      return addressee(handOver.getServerRequest());
    } else if (request instanceof GroupListRequest || request instanceof GroupInfoRequest) {
      return null;
    }
    return request instanceof RaftClientRequest client ? client.getServerId() : null;
  }

  private static RaftPeerId addressee(RaftRpcRequestProto header) {
    return RaftPeerId.valueOf(header.getReplyId());
  }

  /** A leader counts an answer as the addressee's, so one node could make a majority of two. */
  private void checkAddressee(@Nullable RaftPeerId addressee) throws IOException {
    if (addressee == null || addressee.equals(self)) {
      return;
    }
    String refusal = self + " refuses a message for " + addressee;
    if (!warned) {
      warned = true;
      LOG.warn("{}; check --peer-listen, and where that address leads", refusal);
    }
    throw new IOException(refusal);
  }

  /** A node that has lost its data asks the leader itself to be added, with no operator between. */
  private void checkNewMembers(SetConfigurationRequest.Arguments change) throws IOException {
    try {
      Peers.members(change.getServersInNewConf()).stream()
          .filter(member -> !Peers.members(change.getServersInCurrentConf()).contains(member))
          .forEach(checkNewMember);
    } catch (RejectedException e) {
      throw new IOException(e.getMessage());
    }
  }
}
