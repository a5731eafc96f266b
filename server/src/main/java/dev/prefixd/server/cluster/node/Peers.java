package dev.prefixd.server.cluster.node;

import java.util.Collection;
import java.util.List;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;

/**
 * Members as Ratis knows them. Its id for one includes the address, because Ratis never forgets the
 * first address that it learned for an id, and a node may be replaced by one elsewhere.
 */
public final class Peers {
  private Peers() {}

  public static RaftPeerId id(Member member) {
    return RaftPeerId.valueOf(member.toString());
  }

  public static RaftPeer peer(Member member) {
    return RaftPeer.newBuilder().setId(id(member)).setAddress(member.address()).build();
  }

  public static List<RaftPeer> peers(List<Member> members) {
    return members.stream().map(Peers::peer).toList();
  }

  public static Member member(RaftPeerId id) {
    return Member.parse(id.toString());
  }

  public static List<Member> members(Collection<RaftPeer> peers) {
    return peers.stream().map(peer -> member(peer.getId())).sorted().toList();
  }
}
