package dev.prefixd.server.cluster;

import static dev.prefixd.server.cluster.EmbeddedCluster.await;
import static dev.prefixd.server.cluster.EmbeddedCluster.get;
import static dev.prefixd.server.cluster.Rejections.assertRejected;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.cluster.replica.Proposal;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.testing.Updating;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every kind of write, through every node of a healthy cluster. Each test has its own index. */
class ClusterWritesTest {
  private static final List<String> NODES = List.of("n1", "n2", "n3");
  private static EmbeddedCluster cluster;

  @BeforeAll
  static void start(@TempDir Path root) throws IOException {
    cluster = new EmbeddedCluster(root, "n1", "n2", "n3");
    cluster.startAll();
  }

  @AfterAll
  static void stop() {
    cluster.close();
  }

  @AfterEach
  void leavesNoUploadAndIdenticalNodes() {
    await().until(() -> cluster.nodes().stream().allMatch(node -> node.uploadCount() == 0));
    cluster.assertIdentical();
  }

  @Test
  void aNodeSeesEachWriteThatItAnswered() {
    create("own");
    long previous = 0;
    for (int i = 0; i < 30; i++) {
      String node = NODES.get(i % 3);
      Outcome outcome =
          cluster.write(node, new Change.Put("own", List.of(Entry.of("t" + i, i))), "");
      assertThat(outcome.revision()).isGreaterThan(previous);
      assertThat(count(node, "own")).isEqualTo(i + 1);
      previous = outcome.revision();
    }
  }

  @Test
  void recordsAreReloadedRenamedAndDeletedThroughAnyNode() {
    IndexOptions byId =
        new IndexOptions(Matching.FOLDED, Infix.NONE, List.of(), List.of(), Identity.ID);
    List<Entry> records =
        IntStream.range(0, 3000)
            .mapToObj(
                n ->
                    new Entry(
                            "t" + n,
                            "i" + n,
                            1,
                            ByteString.EMPTY,
                            List.of("tenant" + n % 2),
                            List.of())
                        .withFields(Map.of("f", "v".repeat(400)), new Location(1, 2)))
            .toList();
    cluster.write("n1", new Change.CreateIndex("records", byId), "");
    cluster.write("n1", new Change.Put("records", records), "");
    Change click = new Change.Increment("records", new EntryKey("", "i0"), 10);
    Outcome clicked;
    try (ChangeLog.Loader reload = cluster.node("n2").load("records", true, true)) {
      reload.add(records.stream().map(entry -> entry.withTerm("new").withWeight(0)).toList());
      clicked = cluster.write("n3", click, "click");
      assertThat(reload.commit().count()).isEqualTo(3000);
    }
    cluster.write("n3", Updating.id("i0").term("renamed").in("records"), "");
    Change tenant = new Change.DeleteMatching("records", TagFilter.NONE.and("tenant1"));

    assertThat(cluster.write("n1", tenant, "").count()).isEqualTo(1500);
    assertThat(cluster.write("n2", click, "click")).isEqualTo(clicked);
    assertThat(cluster.node("n1").catalog().view("records").get(new EntryKey("", "i0")))
        .isEqualTo(records.get(0).withTerm("renamed").withWeight(11));
  }

  @Test
  void writesThatArriveTogetherShareEntriesAndKeepTheirOwnOutcomes() {
    create("groups");
    await()
        .until(
            () ->
                cluster.nodes().stream().allMatch(node -> node.format() == Proposal.NEWEST_FORMAT));
    long entriesBefore = cluster.node("n1").entriesApplied();
    List<CompletableFuture<Outcome>> answers = new ArrayList<>();
    for (int i = 0; i < 3_000; i++) {
      Change change =
          new Change.Increment(i % 10 == 0 ? "absent" : "groups", new EntryKey("hits", ""), 1);
      answers.add(cluster.node(NODES.get(i % 3)).append(change, "group " + i));
    }
    TreeMap<Long, Double> weightByRevision = new TreeMap<>();
    for (int i = 0; i < answers.size(); i++) {
      CompletableFuture<Outcome> answer = answers.get(i);
      if (i % 10 == 0) {
        assertRejected(Reason.NOT_FOUND, "absent", () -> get(answer));
      } else {
        weightByRevision.put(get(answer).revision(), get(answer).entry().weight());
      }
    }
    assertThat(List.copyOf(weightByRevision.values())).hasSize(2_700).isSorted().endsWith(2_700.0);
    cluster.assertIdentical();
    assertThat(cluster.node("n1").entriesApplied() - entriesBefore).isLessThan(2_000);
    await()
        .until(
            () ->
                cluster.node("n1").membership().status().members().stream()
                    .allMatch(member -> member.appliedPosition() >= weightByRevision.lastKey()));
  }

  @Test
  void aRepeatedRequestGetsTheFirstAnswerOnAnyNode() {
    create("repeats");
    Change increment = new Change.Increment("repeats", new EntryKey("hits", ""), 1);
    Outcome first = cluster.write("n1", increment, "request");
    for (String node : NODES) {
      Outcome repeat = cluster.write(node, increment, "request");
      assertThat(repeat.revision()).isEqualTo(first.revision());
      assertThat(repeat.entry().weight()).isEqualTo(1);
    }
  }

  @Test
  void rejectionsReachTheNodeThatAsked() {
    for (String node : NODES) {
      assertRejected(
          Reason.NOT_FOUND,
          "absent",
          () -> cluster.write(node, new Change.DeleteIndex("absent"), ""));
      assertRejected(Reason.NOT_FOUND, "absent", () -> cluster.node(node).load("absent", false));
      assertRejected(Reason.NOT_FOUND, "absent", () -> get(cluster.node(node).compact("absent")));
    }
  }

  @Test
  void aBatchLargerThanAnEntryAppearsAtOnceAndOnce() {
    create("batch");
    Change put = new Change.Put("batch", Contents.megabytes("b", 4));
    String follower = cluster.followers().get(0);
    CompletableFuture<Outcome> answer = cluster.node(follower).append(put, "big");
    while (!answer.isDone()) {
      assertThat(count(follower, "batch")).isIn(0L, 128L);
    }
    assertThat(get(answer).count()).isEqualTo(128);
    assertThat(cluster.write(cluster.leader(), put, "big")).isEqualTo(get(answer));
  }

  @Test
  void largeChangesToOneIndexFromEveryNodeAtOnceAllApplyAmongSmallOnes() {
    create("large");
    await()
        .until(
            () ->
                cluster.nodes().stream().allMatch(node -> node.format() == Proposal.NEWEST_FORMAT));
    List<CompletableFuture<Outcome>> large = new ArrayList<>();
    for (String node : NODES) {
      Change put = new Change.Put("large", numbered(node));
      assertThat(cluster.node(node).catalog().needsPreparing(put)).isTrue();
      large.add(cluster.node(node).append(put, ""));
    }
    try (ChangeLog.Loader loader = cluster.node("n2").load("large", false)) {
      loader.add(numbered("loaded"));
      assertThat(loader.commit().count()).isEqualTo(10_000);
    }
    large.forEach(answer -> assertThat(get(answer).count()).isEqualTo(10_000));

    CompletableFuture<Outcome> deleted =
        cluster.node("n3").append(new Change.DeletePrefix("large", "n", false), "");
    int small = 0;
    while (!deleted.isDone()) {
      cluster.write("n1", new Change.Put("large", List.of(Entry.of("small" + small++, 1))), "");
    }
    assertThat(get(deleted).count()).isEqualTo(30_000);
    cluster.assertIdentical();
    assertThat(count("n2", "large")).isEqualTo(10_000 + small);
  }

  @Test
  void anIndexBecomesAWordIndexAndItsSynonymsOutliveALoad() {
    create("words");
    List<List<String>> synonyms = List.of(List.of("st", "saint"));
    cluster.write("n2", new Change.UpdateIndex("words", Matching.WORDS, null, synonyms), "");
    try (ChangeLog.Loader loader = cluster.node("n3").load("words", true)) {
      loader.add(List.of(Entry.of("Saint Louis", 1)));
      assertThat(loader.commit().count()).isEqualTo(1);
    }
    cluster.assertIdentical();
    for (ClusterLog node : cluster.nodes()) {
      assertThat(node.catalog().view("words").options())
          .isEqualTo(new IndexOptions(Matching.WORDS, Infix.NONE, synonyms));
    }
  }

  private static List<Entry> numbered(String prefix) {
    return IntStream.range(0, 10_000).mapToObj(i -> Entry.of(prefix + "-" + i, i)).toList();
  }

  @Test
  void aLoadMayFollowTheCreationOfItsIndexOnAnotherNode() {
    String follower = cluster.followers().get(0);
    cluster.write(cluster.leader(), new Change.CreateIndex("load", IndexOptions.DEFAULT), "");
    List<Entry> entries = Contents.megabytes("l", 3);
    try (ChangeLog.Loader loader = cluster.node(follower).load("load", true)) {
      loader.add(entries);
      assertThat(count(follower, "load")).isZero();
      assertThat(loader.commit().count()).isEqualTo(96);
    }
    assertThat(Contents.of(cluster.node(follower).catalog()).get("load")).isEqualTo(entries);
  }

  @Test
  void aClosedLoadLeavesNothing() {
    create("closed");
    try (ChangeLog.Loader loader = cluster.node("n2").load("closed", false)) {
      loader.add(Contents.megabytes("c", 2));
      await().until(() -> cluster.nodes().stream().allMatch(node -> node.uploadCount() == 1));
    }
    assertThat(count("n2", "closed")).isZero();
  }

  @Test
  void aLoadWithABadEntryIsRefusedWhole() {
    IndexOptions substrings = new IndexOptions(Matching.FOLDED, Infix.SUBSTRINGS);
    cluster.write("n1", new Change.CreateIndex("bad", substrings), "");
    try (ChangeLog.Loader loader = cluster.node("n3").load("bad", false)) {
      loader.add(List.of(Entry.of("fine", 1), Entry.of("x".repeat(257), 1)));
      assertRejected(Reason.INVALID_ARGUMENT, "257 code points", loader::commit);
    }
    assertThat(count("n3", "bad")).isZero();
  }

  @Test
  void oneOfTheNodesThatAreToldToFillAnEmptyIndexDoes() {
    create("fill");
    cluster.assertIdentical();
    List<CompletableFuture<Boolean>> filled =
        cluster.nodes().stream()
            .map(
                node -> CompletableFuture.supplyAsync(() -> fill(node), r -> new Thread(r).start()))
            .toList();
    assertThat(filled.stream().map(EmbeddedCluster::get))
        .containsExactlyInAnyOrder(true, false, false);
    NODES.forEach(node -> assertThat(count(node, "fill")).isEqualTo(1));
  }

  private static boolean fill(ClusterLog node) {
    Optional<ChangeLog.Loader> turn = node.loadIfEmpty("fill");
    if (turn.isPresent()) {
      try (ChangeLog.Loader loader = turn.get()) {
        loader.add(List.of(Entry.of("first", 1)));
        loader.commit();
      }
    }
    return turn.isPresent();
  }

  private static void create(String index) {
    cluster.write("n1", new Change.CreateIndex(index, IndexOptions.DEFAULT), "");
    cluster.assertIdentical();
  }

  private static long count(String node, String index) {
    return cluster.node(node).catalog().view(index).count("");
  }
}
