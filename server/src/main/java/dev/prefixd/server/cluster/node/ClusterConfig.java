package dev.prefixd.server.cluster.node;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.jspecify.annotations.Nullable;

/**
 * How to run one node.
 *
 * @param peers the founders of a new cluster, or where to look for an existing one; includes {@code
 *     self}. Once the node has joined, the log says who the members are.
 * @param seed a backup that a new cluster starts from
 * @param electionTimeout the least silence from the leader after which a node stands for election
 */
public record ClusterConfig(
    Member self,
    List<Member> peers,
    InetSocketAddress listen,
    Path folder,
    @Nullable Path seed,
    Security security,
    Duration electionTimeout) {

  public ClusterConfig {
    peers = List.copyOf(peers);
    folder = folder.toAbsolutePath().normalize();
  }

  /** How peers protect what they send each other. */
  public sealed interface Security {}

  public record MutualTls(KeyManager identity, TrustManager trust) implements Security {}

  /** No protection, and so only with the members that {@code permitted} accepts. */
  public record Plaintext(Predicate<Member> permitted) implements Security {}
}
