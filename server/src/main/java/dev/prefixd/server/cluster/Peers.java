package dev.prefixd.server.cluster;

import java.util.Collection;
import java.util.List;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;

/**
 * Members as Ratis knows them. Its id for one includes the address, because Ratis never forgets the
 * first address that it learned for an id, and a node may be replaced by one elsewhere.
 */
final class Peers {
  private Peers() {}

  static RaftPeerId id(Member member) {
    return RaftPeerId.valueOf(member.toString());
  }

  static RaftPeer peer(Member member) {
    return RaftPeer.newBuilder().setId(id(member)).setAddress(member.address()).build();
  }

  static List<RaftPeer> peers(List<Member> members) {
    return members.stream().map(Peers::peer).toList();
  }

  static Member member(RaftPeerId id) {
    return Member.parse(id.toString());
  }

  static List<Member> members(Collection<RaftPeer> peers) {
    return peers.stream().map(peer -> member(peer.getId())).sorted().toList();
  }
}
