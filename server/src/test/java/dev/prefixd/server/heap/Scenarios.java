package dev.prefixd.server.heap;

import static dev.prefixd.server.heap.Caller.request;
import static io.grpc.Status.Code.CANCELLED;
import static io.grpc.Status.Code.INVALID_ARGUMENT;
import static io.grpc.Status.Code.OK;
import static io.grpc.Status.Code.RESOURCE_EXHAUSTED;
import static io.grpc.Status.Code.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.server.heap.Caller.Call;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.Matching;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.UpdateIndexRequest;
import dev.prefixd.v1.UpdateRequest;
import dev.prefixd.v1.WriteRequest;
import io.grpc.Status;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The requests that ask the most memory of a server. Each scenario has a new index to itself. */
final class Scenarios {
  interface Scenario {
    void run(Scenarios with) throws IOException;
  }

  private static final String FOLDED = "";
  private static final String WORDS = "matching: MATCHING_WORDS";
  private static final String RELEVANCE =
      "matching: MATCHING_RELEVANCE search_fields: ['f0', 'f1', 'f2', 'f3', 'f4', 'f5', 'f6', 'f7']";
  private static final String BY_ID = "identity: IDENTITY_ID";
  private static final Map<String, String> KINDS =
      Map.of(
          "folded", FOLDED, "infix", "infix: INFIX_WORDS", "word", WORDS, "relevance", RELEVANCE);

  private final Caller server;
  private final String index;
  private final Random random = new Random(1);

  Scenarios(Caller server, String index) {
    this.server = server;
    this.index = index;
  }

  /** Each of these ended a server of release 1.1.0. */
  static Map<String, Scenario> knownFaults() {
    Map<String, Scenario> all = new LinkedHashMap<>();
    all.put("distinct words", with -> with.put(WORDS, Shape.HAN, 1));
    all.put("a million boosts in JSON", Scenarios::boostsInJson);
    all.put("a deep page of large entries", with -> with.deepPage(FOLDED));
    all.put("searches that pin old versions", Scenarios::unreadSearches);
    all.put("forty puts of tiny entries", with -> with.put(FOLDED, Shape.TINY, 40));
    return all;
  }

  /** With the known faults, these reach every call. */
  static Map<String, Scenario> everyCall() {
    Map<String, Scenario> all = new LinkedHashMap<>();
    all.put("tags times aliases", with -> with.put(FOLDED, Shape.TAGS_TIMES_ALIASES, 2));
    all.put("long searched fields", with -> with.put(RELEVANCE, Shape.LONG_FIELDS, 2));
    all.put("loads of tiny fields", with -> with.load(RELEVANCE, Shape.TINY_FIELDS));
    all.put("large answers", Scenarios::largeAnswers);
    all.put("answers of tiny parts", with -> with.tinyParts(WORDS));
    all.put("updates and deletions", Scenarios::updatesAndDeletions);
    all.put("clicks on a large entry", Scenarios::clicksOnALargeEntry);
    all.put("queries that wait", Scenarios::waitingQueries);
    all.put("requests that are refused", Scenarios::refusedRequests);
    all.put("synonyms", Scenarios::synonyms);
    all.put("large HTTP requests", Scenarios::largeHttpRequests);
    return all;
  }

  /** Every shape in every kind of index. */
  static Map<String, Scenario> sweep() {
    Map<String, Scenario> all = new LinkedHashMap<>();
    for (String kind : KINDS.keySet().stream().sorted().toList()) {
      String options = KINDS.get(kind);
      for (Shape shape : Shape.values()) {
        all.put(kind + ": puts of " + shape, with -> with.put(options, shape, 4));
        all.put(kind + ": loads of " + shape, with -> with.load(options, shape));
      }
      all.put(kind + ": a deep page", with -> with.deepPage(options));
      all.put(kind + ": answers of tiny parts", with -> with.tinyParts(options));
    }
    all.put("synonyms in many indexes", Scenarios::synonymsInManyIndexes);
    all.put("idle streams", Scenarios::idleStreams);
    return all;
  }

  private void put(String options, Shape shape, int times) {
    create(options);
    server.serves(times, "Put", put(shape.entries(random)));
  }

  private void load(String options, Shape shape) {
    create(options);
    server.serves(3, "Load", load(shape.entries(random)), load(shape.entries(random)));
  }

  private void boostsInJson() {
    String json = "{\"boosts\":[" + "{},".repeat(1_300_000) + "{}]}";
    assertThat(server.post(4, "Suggest", json)).isSubsetOf(400, 429).contains(400);
  }

  private void deepPage(String options) {
    fill(options, Shape.PAYLOADS, 1100);
    server.serves(8, "Suggest", in("Suggest", "offset: 990"));
  }

  private void unreadSearches() {
    create(FOLDED);
    List<Call> readers = new ArrayList<>();
    for (int i = 0; i < 70; i++) {
      // Each put replaces a third of the index, with other bytes than it had.
      byte[] payload = new byte[64 << 10];
      random.nextBytes(payload);
      var entry = Entry.newBuilder().setTerm("t" + i % 3).setPayload(ByteString.copyFrom(payload));
      server.serves(
          1,
          "Put",
          put(IntStream.range(0, 45).mapToObj(n -> entry.setId("i" + n).build()).toList()));
      if (i % 2 == 1) {
        readers.add(server.start("Search", in("Search", "")));
        readers.get(readers.size() - 1).first();
      }
    }
    assertThat(readers.get(readers.size() - 1).status().getCode()).isEqualTo(OK);
    assertThat(readers).map(call -> call.status().getCode()).isSubsetOf(OK, UNAVAILABLE, CANCELLED);
  }

  private void largeAnswers() throws IOException {
    create(FOLDED);
    // As JSON, each of these characters takes six.
    var large =
        Entry.newBuilder().setTerm("a").addAllAliases(Collections.nCopies(64, "\1".repeat(4096)));
    List<Entry> entries =
        IntStream.range(0, 30).mapToObj(i -> large.setId("i" + i).build()).toList();
    server.serves(1, "Load", load(entries.subList(0, 15)), load(entries.subList(15, 30)));
    Message suggest = in("Suggest", "prefix: 'a' limit: 1000");
    server.serves(16, "Suggest", suggest);
    server.serves(16, "PrefixesOf", in("PrefixesOf", "text: 'a'"));
    server.serves(100, "Get", in("Get", "term: 'a' id: 'i0'"));
    server.serves(8, "Search", in("Search", ""));
    Message keystroke = AutocompleteRequest.newBuilder().setQuery((SuggestRequest) suggest).build();
    server.serves(2, "Autocomplete", Collections.nCopies(4, keystroke).toArray(Message[]::new));
    String url = "/v1/suggest?prefix=a&limit=100&index=" + index;
    assertThat(server.get(4, url)).contains(200);

    List<Call> unread = Stream.generate(() -> server.start("Suggest", suggest)).limit(80).toList();
    for (int i = 0; i < 12; i++) {
      Socket socket = server.leaveOpen("GET " + url + " HTTP/1.1\r\nHost: localhost\r\n\r\n");
      assertThat(socket.getInputStream().read()).isEqualTo('H');
    }
    server.serves(1, "Suggest", suggest);
    assertThat(unread)
        .map(call -> call.status().getCode())
        .isSubsetOf(OK, CANCELLED)
        .contains(CANCELLED);
  }

  private void tinyParts(String options) {
    create(options);
    var entry = Entry.newBuilder().addAllAliases(Collections.nCopies(1024, "b"));
    for (int i = 0; i < 2; i++) {
      String term = "a" + i;
      server.serves(
          1,
          "Put",
          put(IntStream.range(0, 500).mapToObj(n -> entry.setTerm(term + n).build()).toList()));
    }
    server.serves(8, "Suggest", in("Suggest", "prefix: 'a' limit: 1000"));
  }

  private void updatesAndDeletions() {
    create(BY_ID);
    List<Entry> entries = new ArrayList<>();
    var update = UpdateRequest.newBuilder().setIndex(index);
    for (int i = 0; i < 1000; i++) {
      entries.add(Shape.PAYLOADS.entry(random).toBuilder().setId("i" + i).addTags("t").build());
      update.addUpdatesBuilder().setDelta(1).addAddTags("u").getKeyBuilder().setId("i" + i);
    }
    load(entries, 50);
    server.serves(3, "Update", update.build());
    server.serves(2, "Backup", request("Backup", "").build());
    server.serves(4, "Count", in("Count", "tags: ['t', 'u']"));
    server.serves(4, "CommonPrefix", in("CommonPrefix", ""));

    var delete = DeleteRequest.newBuilder().setIndex(index);
    IntStream.range(0, 350_000).forEach(i -> delete.addKeysBuilder().setId("i" + (i + 900)));
    server.serves(3, "Delete", delete.build());
    server.serves(2, "DeletePrefix", in("DeletePrefix", "prefix: 'a'"));
    server.serves(2, "DeleteMatching", in("DeleteMatching", "tags: 't'"));
    server.serves(2, "Compact", named("Compact", ""));
  }

  private void clicksOnALargeEntry() {
    create(FOLDED);
    Entry large =
        Shape.PAYLOADS.entry(random).toBuilder()
            .mergeFrom(Shape.LONG_FIELDS.entry(random))
            .setTerm("a")
            .build();
    server.serves(1, "Put", put(List.of(large)));
    server.serves(500, "Increment", in("Increment", "term: 'a' delta: 1"));
    var stream = WriteRequest.newBuilder();
    for (int i = 0; i < 256; i++) {
      stream.addWritesBuilder().getIncrementBuilder().setIndex(index).setTerm("a").setDelta(1);
    }
    List<Status> ends = server.atOnce(8, "Write", stream.build().toByteArray());
    assertThat(ends).allSatisfy(end -> assertThat(end.getCode()).isIn(OK, CANCELLED));
  }

  private void waitingQueries() {
    create(FOLDED);
    var query = SuggestRequest.newBuilder().setIndex(index).setMinRevision(Long.MAX_VALUE);
    for (int i = 0; i < 64; i++) {
      query
          .addTags(Shape.word(random, 256))
          .addAnyTags(Shape.word(random, 256))
          .addNotTags(Shape.word(random, 256));
    }
    byte[] waiting = query.build().toByteArray();
    List<Call> calls = new ArrayList<>();
    for (int connection = 0; connection < 4; connection++) {
      server.reconnect();
      for (int i = 0; i < 1000; i++) {
        calls.add(server.start("Suggest", List.of(waiting)).read());
      }
      assertThat(calls.get(calls.size() - 1).status().getCode()).isEqualTo(RESOURCE_EXHAUSTED);
    }
    server.serves(1, "Suggest", in("Suggest", "prefix: 'an ordinary query'"));
    server.serves(1, "Put", put(List.of(Shape.HAN.entry(random))));
    calls.forEach(Call::cancel);
    Message withoutAWait = query.clearMinRevision().build();
    await().untilAsserted(() -> server.serves(1, "Suggest", withoutAWait));
  }

  /**
   * For each call, a message of nothing but empty values of each field, and one that is garbled.
   */
  private void refusedRequests() throws IOException {
    for (String method : Caller.METHODS.keySet().stream().sorted().toList()) {
      for (var field : request(method, "").getDescriptorForType().getFields()) {
        if (field.isRepeated()) {
          ByteString empty =
              ByteString.copyFrom(new byte[] {(byte) (field.getNumber() << 3 | 2), 0});
          refuses(
              method,
              ByteString.copyFrom(
                  Collections.nCopies(
                      1900, ByteString.copyFrom(Collections.nCopies(1000, empty)))));
        }
      }
    }
    ByteString.Output unknownFields = ByteString.newOutput();
    CodedOutputStream out = CodedOutputStream.newInstance(unknownFields);
    for (int number = 100; out.getTotalBytesWritten() < Shape.MESSAGE_BYTES; number++) {
      out.writeBool(number, true);
    }
    out.writeByteArray(1, new byte[] {(byte) 0xff});
    out.flush();
    refuses("Suggest", unknownFields.toByteString());
    String mask = "{\"updateMask\":\"" + "a,".repeat(1_900_000) + "a\"}";
    assertThat(server.post(4, "UpdateIndex", mask)).isSubsetOf(400, 429);
  }

  private void refuses(String method, ByteString request) {
    assertThat(server.atOnce(3, method, request.toByteArray()))
        .as(method)
        .map(Status::getCode)
        .isSubsetOf(INVALID_ARGUMENT, RESOURCE_EXHAUSTED);
  }

  private CreateIndexRequest.Builder longSynonyms() {
    var create = CreateIndexRequest.newBuilder().setMatching(Matching.MATCHING_WORDS);
    for (int i = 0; i < 5000; i++) {
      create
          .addSynonymsBuilder()
          .addWords(Shape.word(random, 256))
          .addWords(Shape.word(random, 256));
    }
    return create;
  }

  private void synonymsInManyIndexes() {
    CreateIndexRequest.Builder create = longSynonyms();
    assertThat(
            IntStream.range(0, 100)
                .mapToObj(
                    i ->
                        server
                            .start("CreateIndex", create.setName(index + "-" + i).build())
                            .status()
                            .getCode()))
        .containsOnly(OK, RESOURCE_EXHAUSTED);
    server.start("ListIndexes", request("ListIndexes", "").build()).status();
    for (int i = 0; i < 100; i++) {
      server
          .start("DeleteIndex", request("DeleteIndex", "name: '" + index + "-" + i + "'").build())
          .status();
    }
  }

  private void synonyms() {
    server.serves(1, "CreateIndex", longSynonyms().setName(index).build());
    server.serves(20, "GetIndex", named("GetIndex", ""));
    server.serves(20, "ListIndexes", request("ListIndexes", "").build());
    var oneGroup = (UpdateIndexRequest.Builder) named("UpdateIndex", "").toBuilder();
    oneGroup.addSynonymsBuilder().addAllWords(Shape.words(random, 10_000));
    server.serves(2, "UpdateIndex", oneGroup.build());
    server.serves(1, "GetServerInfo", request("GetServerInfo", "").build());
  }

  private void largeHttpRequests() throws IOException {
    create(FOLDED);
    String tiny =
        JsonFormat.printer()
            .omittingInsignificantWhitespace()
            .print(put(Shape.TINY.entries(random).subList(0, 220_000)));
    assertThat(server.post(6, "Put", tiny)).isSubsetOf(200, 429).contains(200);
    String url = "/v1/suggest?index=" + index + "&tags=a".repeat(4000);
    assertThat(server.get(20, url)).isSubsetOf(400, 429);
    String unfinished = "GET /healthz HTTP/1.1\r\n" + "a:b\r\n".repeat(6000);
    for (int i = 0; i < 500; i++) {
      server.leaveOpen(unfinished);
    }
    for (String path : List.of("/healthz", "/", "/prefixd.js", "/v1/suggest")) {
      assertThat(server.get(20, path)).as(path).containsOnly(200);
    }
  }

  private void idleStreams() {
    List<Call> streams = new ArrayList<>();
    for (int connection = 0; connection < 100; connection++) {
      server.reconnect();
      Stream.generate(() -> server.open("Autocomplete")).limit(1000).forEach(streams::add);
      server.start("GetServerInfo", request("GetServerInfo", "").build()).status();
    }
    assertThat(streams.get(streams.size() - 1).status().getCode()).isEqualTo(RESOURCE_EXHAUSTED);
    streams.forEach(Call::cancel);
  }

  private void create(String options) {
    server.ask("CreateIndex", "name: '" + index + "' " + options);
  }

  private void fill(String options, Shape shape, int count) {
    create(options);
    load(Stream.generate(() -> shape.entry(random)).limit(count).toList(), 50);
  }

  private void load(List<Entry> entries, int perMessage) {
    server.serves(
        1,
        "Load",
        Lists.partition(entries, perMessage).stream().map(this::load).toArray(Message[]::new));
  }

  private Message load(List<Entry> entries) {
    return LoadRequest.newBuilder().setIndex(index).addAllEntries(entries).build();
  }

  private Message put(List<Entry> entries) {
    return PutRequest.newBuilder().setIndex(index).addAllEntries(entries).build();
  }

  private Message in(String method, String fields) {
    return request(method, "index: '" + index + "' " + fields).build();
  }

  private Message named(String method, String fields) {
    return request(method, "name: '" + index + "' " + fields).build();
  }
}
