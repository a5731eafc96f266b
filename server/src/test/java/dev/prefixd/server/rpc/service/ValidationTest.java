package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertFails;
import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static dev.prefixd.server.rpc.Fixtures.entry;
import static dev.prefixd.server.rpc.Fixtures.search;
import static dev.prefixd.server.rpc.Fixtures.suggest;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import com.google.protobuf.FieldMask;
import com.google.protobuf.Message;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.v1.Boost;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.Infix;
import dev.prefixd.v1.Matching;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SynonymGroup;
import dev.prefixd.v1.UpdateIndexRequest;
import io.grpc.Status.Code;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each fixed limit, just past it and exactly at it, and each combination without a meaning. */
class ValidationTest {
  @AutoClose private static final TestServer SERVER = TestServer.inProcess(builder -> {});

  /** 4,096 and 256 bytes, in fewer characters. */
  private static final String TERM = "é".repeat(2048);

  private static final String ID = "😀".repeat(64);

  /** 256 code points, in more characters. */
  private static final String TYPED = "😀".repeat(256);

  @BeforeAll
  static void createSubstringIndex() {
    SERVER
        .indexes()
        .createIndex(
            CreateIndexRequest.newBuilder()
                .setName("sub")
                .setInfix(Infix.INFIX_SUBSTRINGS)
                .build());
  }

  static Stream<Arguments> refused() {
    return Stream.of(
        arguments("entries[1].term is empty", put(t().setTerm(""))),
        arguments(
            "entries[1].term has 4097 bytes; the limit is 4096", put(t().setTerm(TERM + "x"))),
        arguments("entries[1].id has 257 bytes; the limit is 256", put(t().setId(ID + "x"))),
        arguments("entries[1].weight is NaN", put(t().setWeight(Double.NaN))),
        arguments("entries[1].weight is -Infinity", put(t().setWeight(Double.NEGATIVE_INFINITY))),
        arguments("entries[1].payload has 65537 bytes", put(t().setPayload(bytes(65537)))),
        arguments("entries[1].tags has 65 values; the limit is 64", put(t().addAllTags(many(65)))),
        arguments("entries[1].tags[1] is empty", put(t().addTags("a").addTags(""))),
        arguments("entries[1].tags[0] has 257 bytes", put(t().addTags(ID + "x"))),
        arguments("entries[1].aliases has 1025 values", put(t().addAllAliases(many(1025)))),
        arguments(
            "entries[1].aliases has 266240 bytes in all",
            put(t().addAllAliases(nCopies(65, TERM)))),
        arguments("entries[1].aliases[0] is empty", put(t().addAliases(""))),
        arguments("entries[1].aliases[0] has 4097 bytes", put(t().addAliases(TERM + "x"))),
        arguments(
            "entries[1].term has 257 code points", put(t().setTerm(TYPED + "x")).setIndex("sub")),
        arguments("request_id has 257 bytes", put(t()).setRequestId(ID + "x")),
        arguments("keys[0].term is empty", delete("", "")),
        arguments("keys[0].id has 257 bytes", delete("t", ID + "x")),
        arguments("all", DeletePrefixRequest.newBuilder()),
        arguments("all", DeletePrefixRequest.newBuilder().setPrefix(" - ")),
        arguments("prefix has 4097", DeletePrefixRequest.newBuilder().setPrefix(TERM + "x")),
        arguments("term is empty", IncrementRequest.newBuilder()),
        arguments("delta is Infinity", increment("t", Double.POSITIVE_INFINITY)),
        arguments("term has 257 code points", increment(TYPED + "x", 1).setIndex("sub")),
        arguments("term is empty", GetRequest.newBuilder()),
        arguments("id has 257 bytes", GetRequest.newBuilder().setTerm("t").setId(ID + "x")),
        arguments("prefix has 4097", CountRequest.newBuilder().setPrefix(TERM + "x")),
        arguments("prefix has 4097", CommonPrefixRequest.newBuilder().setPrefix(TERM + "x")),
        arguments("text has 4097", PrefixesOfRequest.newBuilder().setText(TERM + "x")),
        arguments("prefix has 4097", search(TERM + "x")),
        arguments("start_at has 4097", search("").setStartAt(TERM + "x")),
        arguments("cursor is malformed", search("").setCursor("nonsense")),
        arguments("prefix and pattern", search("a").setPattern("a*")),
        arguments("whole cannot be set with pattern", search("").setPattern("a").setWhole(true)),
        arguments("pattern has 257 code points", search("").setPattern(TYPED + "?")),
        arguments("pattern", search("").setPattern("[a")),
        arguments("tags[0] is empty", search("").addTags("")),
        arguments("any_tags has 65 values", search("").addAllAnyTags(many(65))),
        arguments("prefix has 4097", suggest(TERM + "x")),
        arguments("limit is 1001; the limit is 1000", suggest("").setLimit(1001)),
        arguments("limit is 4294967295", suggest("").setLimit(-1)),
        arguments("max_edits is 3; the limit is 2", suggest("").setMaxEdits(3)),
        arguments("max_edits is 4294967295", suggest("").setMaxEdits(-1)),
        arguments("prefix with edits has 257 code points", suggest(TYPED + "x").setFuzzy(true)),
        arguments("prefix with edits has 257 code points", suggest(TYPED + "x").setMaxEdits(1)),
        arguments("fuzzy cannot be set with pattern", suggest("").setPattern("a").setFuzzy(true)),
        arguments("max_edits cannot be set", suggest("").setPattern("a").setMaxEdits(0)),
        arguments("pattern", suggest("").setPattern("a\\")),
        arguments("not_tags has 65 values", search("").addAllNotTags(many(65))),
        arguments("not_tags[0] is empty", suggest("").addNotTags("")),
        arguments("ranking has the unknown value 9", suggest("").setRankingValue(9)),
        arguments("offset is 991 and limit is 10;", suggest("").setOffset(991)),
        arguments("offset is 1 and limit is 1000;", suggest("").setOffset(1).setLimit(1000)),
        arguments("offset is 4294967295", suggest("").setOffset(-1)),
        arguments("boosts has 17 values", suggest("").addAllBoosts(nCopies(17, boost("a", 2)))),
        arguments("boosts[0].tag is empty", suggest("").addBoosts(boost("", 2))),
        arguments("boosts[0].tag has 257 bytes", suggest("").addBoosts(boost(ID + "x", 2))),
        arguments("boosts[0].factor is below 1", suggest("").addBoosts(boost("a", 0.99))),
        arguments("boosts[0].factor is 1000001", suggest("").addBoosts(boost("a", 1_000_001))),
        arguments("boosts[0].factor is NaN", suggest("").addBoosts(boost("a", Double.NaN))),
        arguments("synonyms[0].words needs at least 2 words", withSynonyms(List.of("a"))),
        arguments("synonyms[0].words[1] is empty", withSynonyms(List.of("a", ""))),
        arguments("synonyms[0].words[0] has 257 bytes", withSynonyms(List.of(ID + "x", "a"))),
        arguments("synonyms has 10001 words", withSynonyms(many(10_001))),
        arguments("nothing to change", UpdateIndexRequest.newBuilder()),
        arguments(
            "matching has the unknown value 9",
            UpdateIndexRequest.newBuilder().setMatchingValue(9)),
        arguments(
            "update_mask.paths[1] must be",
            UpdateIndexRequest.newBuilder()
                .setUpdateMask(FieldMask.newBuilder().addPaths("infix").addPaths("name"))),
        arguments("any_tags[0] has 257 bytes", suggest("").addAnyTags(ID + "x")));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource
  void refused(String message, Message.Builder request) {
    var before = SERVER.log().catalog().stats();

    assertStatus(AnyCall.start(SERVER, request).status(), Code.INVALID_ARGUMENT, message);
    assertThat(SERVER.log().catalog().stats()).isEqualTo(before);
  }

  static Stream<Message.Builder> accepted() {
    return Stream.of(
        put(t().setTerm(TERM).setId(ID).setPayload(bytes(65536)).addTags(ID).addAliases(TERM)),
        put(t().addAllTags(many(64)).addAllAliases(many(1024))).setRequestId(ID),
        put(t().addAllAliases(nCopies(64, TERM))),
        put(t().setTerm(TYPED)).setIndex("sub"),
        put(t().setTerm("\0")),
        PutRequest.newBuilder(),
        delete(TERM, ID),
        search(TERM).setStartAt(TERM).addAllTags(many(64)).addAnyTags(ID).setLimit(-1),
        search("").setPattern(TYPED),
        suggest(TYPED).setMaxEdits(2).setLimit(1000),
        suggest("").setOffset(990).addAllNotTags(many(64)).addBoosts(boost(ID, 1)),
        suggest("").addAllBoosts(nCopies(16, boost("a", 1e6))),
        suggest(TERM).setFuzzy(true).setMaxEdits(0),
        CreateIndexRequest.newBuilder().setName("0" + "a_-".repeat(21)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource
  void accepted(Message.Builder request) {
    assertThat(AnyCall.start(SERVER, request).rest(Code.OK)).isNotEmpty();
  }

  @Test
  void everyCallChecksItsIndex() {
    for (String name : List.of("Upper", "-a", "_a", "a b", "../a", "é", "a\n", "a".repeat(65))) {
      assertThat(AnyCall.requestsFor(name))
          .hasSize(18)
          .allSatisfy(
              request ->
                  assertStatus(
                      AnyCall.start(SERVER, request).status(),
                      Code.INVALID_ARGUMENT,
                      "must match"));
    }
    for (Message.Builder request : AnyCall.requestsFor("absent")) {
      if (!(request instanceof CreateIndexRequest.Builder)) {
        assertStatus(AnyCall.start(SERVER, request).status(), Code.NOT_FOUND, "\"absent\"");
      }
    }
  }

  @Test
  void anIncrementThatOverflowsChangesNothing() {
    IncrementRequest request = increment("huge", Double.MAX_VALUE).build();
    SERVER.data().increment(request);

    assertFails(() -> SERVER.data().increment(request), Code.INVALID_ARGUMENT, "delta");
    assertThat(SERVER.data().get(GetRequest.newBuilder().setTerm("huge").build()).getEntry())
        .isEqualTo(entry("huge", Double.MAX_VALUE));
  }

  @Test
  void textFromOutsideTheProtocolMustBeUnicode() {
    assertThatThrownBy(() -> Protos.entry(t().setId("\ud800").build(), "row"))
        .hasMessage("row.id is not valid Unicode: it has an unpaired surrogate");
  }

  private static Entry.Builder t() {
    return Entry.newBuilder().setTerm("t");
  }

  /** With a good entry first, which must not be applied either. */
  private static PutRequest.Builder put(Entry.Builder second) {
    return PutRequest.newBuilder().addEntries(entry("good", 1)).addEntries(second);
  }

  private static DeleteRequest.Builder delete(String term, String id) {
    return DeleteRequest.newBuilder().addKeys(EntryKey.newBuilder().setTerm(term).setId(id));
  }

  private static IncrementRequest.Builder increment(String term, double delta) {
    return IncrementRequest.newBuilder().setTerm(term).setDelta(delta);
  }

  private static List<String> many(int count) {
    return IntStream.range(0, count).mapToObj(Integer::toString).toList();
  }

  private static ByteString bytes(int count) {
    return ByteString.copyFrom(new byte[count]);
  }

  private static Boost boost(String tag, double factor) {
    return Boost.newBuilder().setTag(tag).setFactor(factor).build();
  }

  private static CreateIndexRequest.Builder withSynonyms(List<String> words) {
    return CreateIndexRequest.newBuilder()
        .setName("words")
        .setMatching(Matching.MATCHING_WORDS)
        .addSynonyms(SynonymGroup.newBuilder().addAllWords(words));
  }
}
