package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static dev.prefixd.server.cluster.Rejections.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.Membership;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.rpc.access.Pem;
import dev.prefixd.server.rpc.access.TestAuthority;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may be in a cluster, and how that changes. */
class MembershipTest {
  @TempDir Path root;
  private EmbeddedCluster cluster;

  @AfterEach
  void stop() {
    cluster.close();
  }

  @Test
  void growsFromOneNodeToThree() throws IOException {
    cluster = new EmbeddedCluster(root, "n1");
    cluster.startAll().put("n1", "first");
    for (String id : List.of("n2", "n3")) {
      Member member = cluster.place(id);
      cluster.open(id);
      await().until(() -> cluster.problem(id).endsWith("prefixd cluster add " + member));
      assertThat(cluster.node(id).isServing()).isFalse();
      admin(id).add(member);
      cluster.awaitHealthy(id);
      cluster.put(id, id);
      get(cluster.node("n1").compact("default"));
    }
    admin("n2").add(cluster.member("n3"));
    assertThat(memberIds("n3")).containsExactly("n1", "n2", "n3");
    assertThat(cluster.terms("n3")).containsExactly("first", "n2", "n3");
  }

  @Test
  void replacesItsLeaderByANodeOfTheSameNameElsewhere() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.startAll().put("n1", "kept");
    String old = cluster.leader();
    String other = cluster.followers().get(0);

    admin(other).remove(old);
    await().until(() -> String.valueOf(cluster.problem(old)).contains("was removed"));
    await().until(() -> !cluster.node(old).isServing());
    assertRejected(Reason.UNAVAILABLE, "was removed", () -> cluster.put(old, "refused"));
    assertThat(memberIds(other)).hasSize(2).doesNotContain(old);

    assertThat(cluster.node(old).whyNotServing()).isEqualTo(old + " was removed from the cluster");
    cluster.stop(old);
    cluster.open(old);
    await().until(() -> cluster.node(old).whyNotServing().contains("was removed"));

    cluster.wipe(old);
    Member moved = cluster.place(old);
    cluster.open(old);
    admin(other).add(moved);
    cluster.awaitHealthy(old);
    cluster.put(old, "moved");
    cluster.assertIdentical();
    assertThat(cluster.terms(old)).containsExactly("kept", "moved");
  }

  @Test
  void refusesChangesThatCannotWork() throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.security = new ClusterConfig.Plaintext(member -> !member.id().equals("far"));
    cluster.startAll();
    String leader = cluster.leader();
    List<String> followers = cluster.followers();
    Membership admin = admin(leader);
    Member n4 = cluster.place("n4");

    assertRejected(Reason.NOT_FOUND, "n1, n2, n3", () -> admin.remove("n4"));
    assertRejected(Reason.ALREADY_EXISTS, "n2=", () -> admin.add(new Member("n2", n4.address())));
    assertRejected(
        Reason.ALREADY_EXISTS,
        "n2=",
        () -> admin.add(new Member("n5", cluster.member("n2").address())));
    assertRejected(
        Reason.FAILED_PRECONDITION, "mutual TLS", () -> admin.add(new Member("far", n4.address())));
    assertRejected(Reason.FAILED_PRECONDITION, "start it first", () -> admin.add(n4));
    cluster.open("n4");
    await().until(() -> cluster.problem("n4").contains("is not a member"));
    assertRejected(
        Reason.FAILED_PRECONDITION,
        "calls itself " + n4,
        () -> admin.add(new Member("n5", n4.address())));

    try (EmbeddedCluster other = new EmbeddedCluster(root, "n6")) {
      Member n6 = other.startAll().member("n6");
      assertRejected(Reason.FAILED_PRECONDITION, "empty data folder", () -> admin.add(n6));
    }

    cluster.stop(followers.get(0));
    assertRejected(Reason.FAILED_PRECONDITION, "no majority", () -> admin.remove(followers.get(1)));
    assertThat(admin.status().members())
        .extracting(Membership.MemberStatus::state)
        .containsExactlyInAnyOrder(Membership.State.values());
    admin.remove(followers.get(0));
    ClusterLog unaware = cluster.open(followers.get(0));
    await().until(() -> unaware.whyNotServing().contains("was removed"));
    admin.remove(followers.get(1));
    assertRejected(Reason.FAILED_PRECONDITION, "only member", () -> admin.remove(leader));
    assertThat(cluster.put(leader, "alone").count()).isEqualTo(1);
  }

  @Test
  void admitsOnlyNodesWithACertificateFromItsAuthority() throws IOException {
    TestAuthority ours = TestAuthority.create(root, "ours");
    cluster = new EmbeddedCluster(root, "n1", "n2");
    cluster.security = tls(ours.issue("member"), ours);
    cluster.startAll();
    cluster.put(cluster.followers().get(0), "secret");
    cluster.assertIdentical();

    Member stranger = cluster.place("n3");
    for (ClusterConfig.Security security :
        List.of(
            tls(TestAuthority.create(root, "theirs").issue("stranger"), ours),
            new ClusterConfig.Plaintext(member -> true))) {
      cluster.security = security;
      cluster.open("n3");
      await().until(() -> cluster.problem("n3").contains("cannot reach"));
      assertRejected(
          Reason.FAILED_PRECONDITION, "cannot be reached", () -> admin("n1").add(stranger));
      assertThat(cluster.terms("n3")).isEmpty();
      cluster.stop("n3");
    }
  }

  private static ClusterConfig.Security tls(TestAuthority.Issued identity, TestAuthority trusted)
      throws IOException {
    return new ClusterConfig.MutualTls(
        Pem.identity(identity.certificate(), identity.key()), Pem.trust(trusted.certificate()));
  }

  private Membership admin(String id) {
    return cluster.node(id).membership();
  }

  private List<String> memberIds(String id) {
    return admin(id).status().members().stream().map(status -> status.member().id()).toList();
  }
}
