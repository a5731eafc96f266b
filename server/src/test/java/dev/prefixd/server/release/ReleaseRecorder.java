package dev.prefixd.server.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetIndexResponse;
import dev.prefixd.v1.Infix;
import dev.prefixd.v1.ListIndexesRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.Matching;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.UpdateIndexRequest;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Makes a {@link ReleaseFixture} with a released jar. It is run by hand, once for each release:
 *
 * <pre>
 * mvn -pl server -am test -Dtest=ReleaseRecorder -Dsurefire.failIfNoSpecifiedTests=false \
 *   -Dprefixd.jar=RELEASED_JAR -Drecord.into=src/test/fixtures/release-VERSION
 * </pre>
 */
class ReleaseRecorder {
  @TempDir Path scratch;

  @Test
  void record() throws IOException {
    // Fails if it exists: a release's fixture is never made again.
    Path target = Files.createDirectory(Path.of(System.getProperty("record.into")));
    Path data = scratch.resolve("data");
    Path node = scratch.resolve("node");

    List<Exchange> answers = new ArrayList<>();
    List<Message> later = new ArrayList<>();
    serve(
        List.of("--data=" + data),
        (process, server) -> {
          Map<String, RandomRequests> indexes = writeHistory(server);
          process.run("backup", target.resolve(ReleaseFixture.BACKUP).toString()).succeeded();
          answers.addAll(ask(server, indexes));
          later.addAll(laterRequests(indexes));
        });
    zip(data, target.resolve(ReleaseFixture.DATA));
    Exchange.write(answers, target.resolve(ReleaseFixture.ANSWERS));

    List<Exchange> laterAnswers = new ArrayList<>();
    serve(
        List.of("--data=" + data),
        (process, server) -> {
          assertSameAnswers(server, answers);
          later.forEach(request -> laterAnswers.add(Exchange.make(server, request)));
        });
    Exchange.write(laterAnswers, target.resolve(ReleaseFixture.LATER));

    serve(
        List.of(
            "--data=" + node,
            "--node-id=n1",
            "--peers=n1=127.0.0.1:50052",
            "--peer-listen=127.0.0.1:" + freePort()),
        (process, server) -> {
          writeHistory(server);
          assertSameAnswers(server, answers);
        });
    zip(node, target.resolve(ReleaseFixture.CLUSTER_NODE));
  }

  /** Ends the server with SIGKILL, so that its last writes are in its log alone. */
  private static void serve(List<String> flags, BiConsumer<ServerProcess, Channel> work) {
    try (ServerProcess process = Jar.prefixd().serve(flags.toArray(String[]::new)).awaitHealthy()) {
      ManagedChannel channel =
          Grpc.newChannelBuilder(process.address(), InsecureChannelCredentials.create()).build();
      try {
        work.accept(process, channel);
      } finally {
        channel.shutdownNow();
      }
    }
  }

  /** Leaves each index with a packed base, changes in a checkpoint, and changes in the log. */
  private static Map<String, RandomRequests> writeHistory(Channel server) {
    Map<String, RandomRequests> indexes = new LinkedHashMap<>();
    indexes.put("default", new RandomRequests(0, "default"));
    for (Matching matching : List.of(Matching.MATCHING_EXACT, Matching.MATCHING_FOLDED)) {
      for (Infix infix : List.of(Infix.INFIX_NONE, Infix.INFIX_WORDS, Infix.INFIX_SUBSTRINGS)) {
        String name = (matching + "-" + infix).toLowerCase(Locale.ROOT).replaceAll("[a-z]+_", "");
        create(server, name, matching, infix);
        indexes.put(name, new RandomRequests(indexes.size(), name));
      }
    }
    for (String name : List.of("words", "synonyms", "to-words", "from-words")) {
      boolean words = !name.equals("to-words");
      create(
          server,
          name,
          words ? Matching.MATCHING_WORDS : Matching.MATCHING_FOLDED,
          Infix.INFIX_NONE);
      indexes.put(name, new RandomRequests(indexes.size(), name));
    }
    Exchange.call(server, withSynonyms("synonyms"));
    for (String name : List.of("empty", "dropped", "long")) {
      create(server, name, Matching.MATCHING_FOLDED, Infix.INFIX_WORDS);
    }
    indexes.forEach(
        (name, random) -> {
          Exchange.call(server, load(name, random.entries(name.equals("synonyms") ? 2000 : 400)));
          write(server, random, 20);
          Exchange.call(server, CompactRequest.newBuilder().setName(name).build());
          write(server, random, 25);
        });
    Entry longest = Entry.newBuilder().setTerm("é ".repeat(1365) + "y").setWeight(-1e300).build();
    Exchange.call(server, PutRequest.newBuilder().setIndex("long").addEntries(longest).build());
    Exchange.call(server, CompactRequest.newBuilder().setName("long").build());

    Exchange.call(server, withSynonyms("to-words"));
    var folded = UpdateIndexRequest.newBuilder().setMatching(Matching.MATCHING_FOLDED);
    Exchange.call(server, folded.setName("from-words").build());
    Exchange.call(server, DeleteIndexRequest.newBuilder().setName("dropped").build());
    indexes.forEach(
        (name, random) -> {
          write(server, random, 40);
          var request = GetIndexRequest.newBuilder().setName(name).build();
          var response = (GetIndexResponse) Exchange.call(server, request);
          assertThat(response.getIndex().getPendingChanges()).isGreaterThan(25);
        });
    return indexes;
  }

  private static List<Exchange> ask(Channel server, Map<String, RandomRequests> indexes) {
    List<Message> requests = new ArrayList<>(List.of(ListIndexesRequest.getDefaultInstance()));
    for (String name : List.of("empty", "dropped", "long")) {
      requests.add(everything(name));
    }
    indexes.forEach(
        (name, random) -> {
          requests.add(everything(name));
          Stream.generate(random::read)
              .limit(name.matches("words|synonyms|to-words") ? 600 : 150)
              .forEach(requests::add);
          for (SearchRequest first : Stream.generate(random::search).limit(25).toList()) {
            String cursor = ((SearchResponse) Exchange.call(server, first)).getCursor();
            requests.add(first.toBuilder().setCursor(cursor).build());
          }
        });
    return requests.stream().map(request -> Exchange.make(server, request)).toList();
  }

  private static List<Message> laterRequests(Map<String, RandomRequests> indexes) {
    List<Message> requests = new ArrayList<>();
    indexes.forEach(
        (name, random) -> {
          Stream.generate(random::write).limit(20).forEach(requests::add);
          Stream.generate(random::read).limit(30).forEach(requests::add);
          requests.add(load(name, random.entries(20)));
          Stream.generate(random::read).limit(30).forEach(requests::add);
        });
    return requests;
  }

  private static void assertSameAnswers(Channel server, List<Exchange> answers) {
    for (Exchange answer : answers) {
      assertThat(Exchange.make(server, answer.request())).isEqualTo(answer);
    }
  }

  private static void create(Channel server, String name, Matching matching, Infix infix) {
    var request = CreateIndexRequest.newBuilder().setName(name).setMatching(matching);
    Exchange.call(server, request.setInfix(infix).build());
  }

  private static UpdateIndexRequest withSynonyms(String name) {
    var request = UpdateIndexRequest.newBuilder().setName(name);
    RandomRequests.SYNONYMS.forEach(words -> request.addSynonymsBuilder().addAllWords(words));
    return request.setMatching(Matching.MATCHING_WORDS).build();
  }

  private static void write(Channel server, RandomRequests random, int count) {
    Stream.generate(random::write).limit(count).forEach(write -> Exchange.call(server, write));
  }

  private static LoadRequest load(String index, List<Entry> entries) {
    return LoadRequest.newBuilder().setIndex(index).addAllEntries(entries).build();
  }

  private static SearchRequest everything(String index) {
    return SearchRequest.newBuilder().setIndex(index).build();
  }

  private static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  private static void zip(Path folder, Path archive) throws IOException {
    try (var out = new ZipOutputStream(Files.newOutputStream(archive));
        Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        out.putNextEntry(new ZipEntry(folder.relativize(file).toString()));
        Files.copy(file, out);
      }
    }
  }
}
