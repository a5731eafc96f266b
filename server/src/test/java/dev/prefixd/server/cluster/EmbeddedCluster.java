package dev.prefixd.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.node.ClusterConfig;
import dev.prefixd.server.cluster.node.Failures;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.ratis.Snapshotter;
import dev.prefixd.server.index.CompactionPolicy;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.management.OperatingSystemMXBean;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.ratis.util.FileUtils;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** Nodes in this JVM, with real folders and real connections on loopback. */
public final class EmbeddedCluster implements AutoCloseable {
  static final Duration PATIENCE = Duration.ofSeconds(90);

  private final Path root;
  private final Map<String, Member> members = new TreeMap<>();
  private final Map<String, Member> listening = new TreeMap<>();
  private final Map<String, ClusterLog> running = new TreeMap<>();
  Duration electionTimeout = forLoad(Duration.ofMillis(300));
  Snapshotter.Interval interval = Snapshotter.Interval.DEFAULT;
  ClusterConfig.Security security = new ClusterConfig.Plaintext(member -> true);
  Path seed;

  /** Names the nodes, and starts none. */
  EmbeddedCluster(Path root, String... ids) {
    this.root = root;
    for (String id : ids) {
      place(id);
    }
  }

  /** Stretches a timeout that suits a quiet machine, so that a busy one deposes no leader. */
  static Duration forLoad(Duration quiet) {
    OperatingSystemMXBean system = ManagementFactory.getOperatingSystemMXBean();
    double queue = system.getSystemLoadAverage() / system.getAvailableProcessors();
    return Duration.ofMillis(Math.max(quiet.toMillis(), (long) Math.min(3_000, 200 * queue)));
  }

  public static ConditionFactory await() {
    return Awaitility.await()
        .atMost(PATIENCE)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .pollInSameThread();
  }

  static <T> T get(CompletableFuture<T> future) {
    return Failures.await(future.orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS));
  }

  static long bytesIn(Path folder) {
    return await()
        .ignoreExceptions()
        .until(
            () -> {
              try (Stream<Path> files = Files.walk(folder)) {
                return files.filter(Files::isRegularFile).mapToLong(f -> f.toFile().length()).sum();
              }
            },
            bytes -> true);
  }

  /** Gives a node a new address. */
  Member place(String id) {
    members.put(id, new Member(id, "127.0.0.1:" + FreePorts.next()));
    return members.get(id);
  }

  Member member(String id) {
    return members.get(id);
  }

  Path folder(String id) {
    return root.resolve(id);
  }

  /** Has a node listen on another's address from its next start on. */
  void listenAt(String id, Member other) {
    listening.put(id, other);
  }

  private InetSocketAddress listenAddress(String id) {
    return listening.getOrDefault(id, member(id)).resolve();
  }

  /** With every node among its peers, unless some are named. */
  ClusterConfig config(String id, String... peerIds) {
    List<Member> peers =
        peerIds.length == 0
            ? List.copyOf(members.values())
            : Stream.of(peerIds).map(this::member).toList();
    return new ClusterConfig(
        member(id), peers, listenAddress(id), folder(id), seed, security, electionTimeout);
  }

  ClusterLog open(String id, String... peerIds) throws IOException {
    running.put(id, ClusterLog.open(config(id, peerIds), CompactionPolicy.forHeap(), interval));
    return node(id);
  }

  /** Runs a node as a process instead, which the caller ends. */
  ServerProcess launch(String id, Jar jar) {
    return jar.launch(
        "--node-id=" + id,
        "--peers=" + Member.join(config(id).peers()),
        "--data=" + folder(id),
        "--election-timeout=" + electionTimeout.toMillis() + "ms");
  }

  /** Starts every node that is not running, and waits for all to catch up. */
  EmbeddedCluster startAll() throws IOException {
    for (String id : members.keySet()) {
      if (!running.containsKey(id)) {
        open(id);
      }
    }
    running.keySet().forEach(this::awaitHealthy);
    return this;
  }

  void awaitHealthy(String id) {
    await().until(() -> node(id).isServing() && problem(id) == null);
  }

  String problem(String id) {
    return node(id).membership().status().problem();
  }

  ClusterLog node(String id) {
    return running.get(id);
  }

  List<ClusterLog> nodes() {
    return List.copyOf(running.values());
  }

  String leader() {
    return await()
        .until(
            () ->
                running.keySet().stream()
                    .filter(id -> id.equals(node(id).membership().status().leaderId()))
                    .findAny()
                    .orElse(""),
            id -> !id.isEmpty());
  }

  List<String> followers() {
    List<String> ids = new ArrayList<>(running.keySet());
    ids.remove(leader());
    return ids;
  }

  void stop(String id) {
    try {
      running.remove(id).close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    await().until(() -> FreePorts.isFree(listenAddress(id).getPort()));
  }

  void wipe(String id) throws IOException {
    stop(id);
    FileUtils.deleteFully(folder(id));
  }

  Outcome put(String id, String... terms) {
    List<Entry> entries = List.of(terms).stream().map(term -> Entry.of(term, 1)).toList();
    return write(id, new Change.Put(Catalog.DEFAULT_INDEX, entries), "");
  }

  Outcome write(String id, Change change, String requestId) {
    return get(node(id).append(change, requestId));
  }

  List<String> terms(String id) {
    return Contents.of(node(id).catalog()).get(Catalog.DEFAULT_INDEX).stream()
        .map(Entry::term)
        .toList();
  }

  /** Waits for every running node to reach the newest revision of any, and compares them. */
  void assertIdentical() {
    long newest = nodes().stream().mapToLong(node -> node.catalog().revision()).max().orElseThrow();
    nodes().forEach(node -> get(node.catalog().whenReached(newest)));
    Map<String, List<Entry>> first = Contents.of(nodes().get(0).catalog());
    nodes().forEach(node -> assertThat(Contents.of(node.catalog())).isEqualTo(first));
  }

  @Override
  public void close() {
    List<Thread> closers = new ArrayList<>();
    for (ClusterLog node : nodes()) {
      closers.add(new Thread(() -> closeUnchecked(node)));
    }
    closers.forEach(Thread::start);
    await().until(() -> closers.stream().noneMatch(Thread::isAlive));
    running.clear();
  }

  private static void closeUnchecked(ClusterLog node) {
    try {
      node.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
