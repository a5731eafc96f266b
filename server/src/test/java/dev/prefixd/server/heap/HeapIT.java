package dev.prefixd.server.heap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.prefixd.server.heap.Scenarios.Scenario;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.ListIndexesResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * No legal request ends a packaged server with a heap of 256 MB, or keeps it from starting again.
 *
 * <p>{@code -Dheap.sweep=true} adds every shape in every kind of index, and puts the cluster
 * through it all. {@code -Dheap.only=REGEX} picks scenarios by name, as in {@code "alone: syn.*"}.
 */
class HeapIT {
  private static final boolean SWEEP = Boolean.getBoolean("heap.sweep");
  private static final String ONLY = System.getProperty("heap.only", "");

  /** As the launcher starts it. More cores mean more requests under way at once. */
  private static final Jar SERVER =
      Jar.prefixd()
          .jvm(
              "-Xmx256m",
              "-XX:-UseSerialGC",
              "-XX:+UseG1GC",
              "-XX:+ExitOnOutOfMemoryError",
              "-XX:ActiveProcessorCount=4");

  private record Node(int port, int httpPort, List<String> flags) {}

  @TempDir Path folder;
  private final List<Node> nodes = new ArrayList<>();
  private final List<ServerProcess> processes = new ArrayList<>();
  private final Set<String> called = new HashSet<>();
  private int indexes;

  /** False after a failure, so that the next scenario gets servers of its own. */
  private boolean sound;

  @TestFactory
  Stream<DynamicTest> alone() throws IOException {
    addNode();
    Map<String, Scenario> scenarios = Scenarios.knownFaults();
    scenarios.putAll(Scenarios.everyCall());
    DynamicTest coverage =
        dynamicTest(
            "every call was made", () -> assertThat(called).isEqualTo(Caller.METHODS.keySet()));
    return Stream.concat(tests(scenarios), ONLY.isEmpty() ? Stream.of(coverage) : Stream.of());
  }

  @TestFactory
  Stream<DynamicTest> inAClusterOfThree() throws IOException {
    String peers =
        "--peers=n0=%s,n1=%s,n2=%s".formatted(at(freePort()), at(freePort()), at(freePort()));
    for (int i = 0; i < 3; i++) {
      // A node that is short of CPU must not pass for a dead one.
      addNode("--node-id=n" + i, peers, "--election-timeout=3s");
    }
    Map<String, Scenario> scenarios = Scenarios.knownFaults();
    if (SWEEP) {
      scenarios.putAll(Scenarios.everyCall());
    }
    return tests(scenarios);
  }

  @AfterEach
  void kill() {
    processes.forEach(ServerProcess::close);
    processes.clear();
  }

  private Stream<DynamicTest> tests(Map<String, Scenario> scenarios) {
    if (SWEEP) {
      scenarios.putAll(Scenarios.sweep());
    }
    Map<String, Scenario> chosen = new LinkedHashMap<>();
    scenarios.forEach(
        (name, each) -> chosen.put((nodes.size() == 1 ? "alone: " : "cluster: ") + name, each));
    chosen.keySet().removeIf(name -> !ONLY.isEmpty() && !name.matches(ONLY));
    Stream<DynamicTest> each =
        chosen.keySet().stream().map(name -> dynamicTest(name, () -> run(name, chosen.get(name))));
    return chosen.isEmpty()
        ? each
        : Stream.concat(each, Stream.of(dynamicTest("a restart", this::restart)));
  }

  private void run(String name, Scenario scenario) throws IOException {
    if (!sound) {
      kill();
      MoreFiles.deleteDirectoryContents(folder, RecursiveDeleteOption.ALLOW_INSECURE);
      start();
    }
    sound = false;
    long began = System.nanoTime();
    String index = "i" + indexes++;
    try (Caller server = connect(nodes.get(0))) {
      scenario.run(new Scenarios(server, index));
    } finally {
      assertAlive();
      System.out.printf(
          "%s: %d ms%n", name, Duration.ofNanos(System.nanoTime() - began).toMillis());
    }
    sound = true;
    if (SWEEP) {
      restart();
    }
  }

  /** After SIGKILL, every node has every index as the first node had it. */
  private void restart() throws IOException {
    ListIndexesResponse before;
    try (Caller server = connect(nodes.get(0))) {
      before =
          await()
              .ignoreExceptions()
              .until(() -> server.<ListIndexesResponse>ask("ListIndexes", ""), list -> true);
    }
    start();
    for (Node node : nodes) {
      try (Caller server = connect(node)) {
        ListIndexesResponse after =
            server.ask("ListIndexes", "min_revision: " + before.getRevision());
        assertThat(sizes(after)).isEqualTo(sizes(before));
      }
    }
    try (Caller server = connect(nodes.get(0))) {
      sizes(before).keySet().forEach(name -> server.ask("DeleteIndex", "name: '" + name + "'"));
    }
    assertAlive();
  }

  private static Map<String, Long> sizes(ListIndexesResponse list) {
    return list.getIndexesList().stream()
        .filter(index -> !index.getName().equals("default"))
        .collect(Collectors.toMap(IndexInfo::getName, IndexInfo::getEntryCount));
  }

  private void assertAlive() {
    for (ServerProcess process : processes) {
      assertThat(process.isAlive()).as("alive, having said:%n%s", process.err()).isTrue();
      assertThat(process.err()).doesNotContainPattern("OutOf\\w*Memory");
    }
  }

  private void start() {
    kill();
    nodes.forEach(node -> processes.add(SERVER.launch(node.flags.toArray(String[]::new))));
    processes.forEach(ServerProcess::awaitHealthy);
  }

  private void addNode(String... more) throws IOException {
    Node node = new Node(freePort(), freePort(), new ArrayList<>(List.of(more)));
    node.flags.addAll(List.of("--listen", at(node.port), "--http", at(node.httpPort)));
    node.flags.add("--data=" + folder.resolve("n" + nodes.size()));
    nodes.add(node);
  }

  private Caller connect(Node node) {
    return new Caller(node.port, node.httpPort, called);
  }

  private static String at(int port) {
    return "127.0.0.1:" + port;
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }
}
