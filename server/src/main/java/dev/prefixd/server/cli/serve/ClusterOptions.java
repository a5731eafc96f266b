package dev.prefixd.server.cli.serve;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.rpc.access.Exposure;
import dev.prefixd.server.rpc.access.Pem;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.KeyManager;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags that make a server one node of a cluster. */
public final class ClusterOptions {
  private static final Duration DEFAULT_ELECTION_TIMEOUT = Duration.ofMillis(750);
  private static final Duration MIN_ELECTION_TIMEOUT = Duration.ofMillis(100);
  private static final Duration MAX_ELECTION_TIMEOUT = Duration.ofMinutes(1);

  @Option(names = "--node-id", paramLabel = "ID", description = "Run as this node of a cluster.")
  @Nullable String nodeId;

  @Option(
      names = "--peers",
      paramLabel = "ID=HOST:PORT",
      split = ",",
      converter = MemberValue.class,
      description = "Every node, this one included, and where its peers reach it.")
  List<Member> peers = new ArrayList<>();

  @Option(
      names = "--peer-listen",
      paramLabel = "HOST:PORT",
      converter = ServeValues.Address.class,
      description = "Where to listen for peers (default: this node's address in --peers).")
  @Nullable InetSocketAddress listen;

  @Option(
      names = "--peer-ca",
      paramLabel = "FILE",
      description = "Mutual TLS among peers: admit only those that these authorities certified.")
  @Nullable Path authorities;

  @Option(
      names = "--peer-cert",
      paramLabel = "FILE",
      description = "The PEM certificate chain to show to peers (default: --tls-cert).")
  @Nullable Path certificate;

  @Option(names = "--peer-key", paramLabel = "FILE", description = "That certificate's PEM key.")
  @Nullable Path key;

  @Option(
      names = "--seed",
      paramLabel = "BACKUP",
      description = "Found the cluster on this backup. Give every node the same one.")
  @Nullable Path seed;

  @Option(
      names = "--election-timeout",
      paramLabel = "TIME",
      converter = ServeValues.Time.class,
      description = "How long the leader may be silent before it is replaced (default: 750ms).")
  Duration electionTimeout = DEFAULT_ELECTION_TIMEOUT;

  /** ID=HOST:PORT. */
  public static final class MemberValue implements ITypeConverter<Member> {
    @Override
    public Member convert(String text) {
      try {
        return Member.parse(text);
      } catch (IllegalArgumentException e) {
        throw new TypeConversionException("'" + text + "': " + e.getMessage());
      }
    }
  }

  /**
   * The node that the flags describe, or null for a single server. Refuses flags that are
   * incomplete, or too weak for the addresses.
   */
  @Nullable ClusterNode node(Path data, boolean inMemory, SecurityOptions security)
      throws IOException {
    if (nodeId == null && peers.isEmpty()) {
      checkNoneIsSet();
      return null;
    }
    Member self = self();
    if (inMemory) {
      throw CommandFailure.usage("a node of a cluster needs --data; it cannot run --in-memory");
    }
    if (electionTimeout.compareTo(MIN_ELECTION_TIMEOUT) < 0
        || electionTimeout.compareTo(MAX_ELECTION_TIMEOUT) > 0) {
      throw CommandFailure.usage("--election-timeout must be from 100ms to 1m");
    }
    InetSocketAddress address = listen != null ? listen : self.resolve();
    if (address.isUnresolved()) {
      throw new CommandFailure(
          "the host of " + self + " is not known here; say where to listen with --peer-listen");
    }
    return new ClusterNode(
        new ClusterConfig(
            self, peers, address, data, seed, protection(address, security), electionTimeout));
  }

  private void checkNoneIsSet() {
    if (seed != null) {
      throw CommandFailure.usage(
          "--seed needs --node-id and --peers; a single server starts from prefixd restore");
    }
    if (listen != null || authorities != null || certificate != null || key != null) {
      throw CommandFailure.usage("the --peer-* flags need --node-id and --peers");
    }
  }

  private Member self() {
    if (nodeId == null || peers.isEmpty()) {
      throw CommandFailure.usage("--node-id and --peers go together");
    }
    Set<String> seen = new HashSet<>();
    for (Member peer : peers) {
      for (String part : List.of(peer.id(), peer.address())) {
        if (!seen.add(part)) {
          throw CommandFailure.usage("--peers names " + part + " twice");
        }
      }
    }
    return peers.stream()
        .filter(peer -> peer.id().equals(nodeId))
        .findAny()
        .orElseThrow(() -> CommandFailure.usage("--peers must include this node, " + nodeId));
  }

  private ClusterConfig.Security protection(InetSocketAddress address, SecurityOptions security)
      throws IOException {
    if ((certificate == null) != (key == null)) {
      throw CommandFailure.usage("--peer-cert and --peer-key go together");
    }
    if (authorities != null) {
      KeyManager identity =
          certificate != null && key != null ? Pem.identity(certificate, key) : security.identity();
      if (identity == null) {
        throw CommandFailure.usage("--peer-ca needs --peer-cert and --peer-key");
      }
      return new ClusterConfig.MutualTls(identity, Pem.trust(authorities));
    }
    if (certificate != null) {
      throw CommandFailure.usage("--peer-cert needs --peer-ca");
    }
    if (security.insecure()) {
      return new ClusterConfig.Plaintext(member -> true);
    }
    Optional<String> exposed =
        Exposure.isLoopback(address)
            ? peers.stream().filter(peer -> !isLocal(peer)).map(Member::address).findFirst()
            : Optional.of(address.getHostString());
    if (exposed.isPresent()) {
      throw CommandFailure.usage(
          "peer traffic on "
              + exposed.get()
              + ", beyond loopback, needs mutual TLS (--peer-ca, --peer-cert and --peer-key);"
              + " on a network that you trust, pass --insecure");
    }
    return new ClusterConfig.Plaintext(ClusterOptions::isLocal);
  }

  private static boolean isLocal(Member member) {
    return Exposure.isLoopback(member.resolve());
  }
}
