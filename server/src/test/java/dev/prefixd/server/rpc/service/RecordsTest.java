package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.rpc.Fixtures.assertStatus;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.prefixd.server.rpc.AnyCall;
import dev.prefixd.server.rpc.TestCall;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.v1.GetResponse;
import io.grpc.Status.Code;
import java.io.IOException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The calls that keep records by id. Requests and answers are in protobuf's text format. */
class RecordsTest {
  @AutoClose private final TestServer server = TestServer.inProcess(builder -> {});

  @BeforeEach
  void fill() throws IOException {
    call("UpdateIndex", "identity: IDENTITY_ID");
    call(
        "Put",
        """
        entries {id: '1' term: 'Kettle' weight: 5 tags: ['a', 'old'] aliases: 'Pot' payload: 'p'
                 fields {key: 'brand' value: 'Acme'} fields {key: 'size' value: 'S'} location {}}
        entries {id: '2' term: 'Kite' tags: ['a', 'b']}
        entries {id: '3' term: 'Lamp' tags: 'b'}
        """);
  }

  @Test
  void anUpdateChangesWhatItNames() throws IOException {
    expect(
        "Update",
        """
        updates {key {id: '1'} term: 'Tea kettle' weight: 0 delta: 2 payload: ''
                 remove_tags: 'old' add_tags: 'new' remove_aliases: 'Pot' add_aliases: 'Boiler'
                 remove_fields: 'size' set_fields {key: 'price' value: '9'} remove_location: true}
        updates {key {id: '3'} location {latitude: 1}}
        updates {key {id: 'gone'} delta: 1}
        """,
        "updated: 2 missing: 1");

    expect(
        "Get",
        "id: '1'",
        """
        entry {id: '1' term: 'Tea kettle' weight: 2 tags: ['a', 'new'] aliases: 'Boiler'
               fields {key: 'brand' value: 'Acme'} fields {key: 'price' value: '9'}}
        """);
    expect("Get", "id: '3'", "entry {id: '3' term: 'Lamp' tags: 'b' location {latitude: 1}}");
  }

  @Test
  void aRepeatGetsTheFirstAnswerAndChangesNothing() throws IOException {
    for (int i = 0; i < 2; i++) {
      expect(
          "Update",
          "request_id: 'u' updates {key {id: '3'} delta: 1} updates {key {id: '9'}}",
          "updated: 1 missing: 1");
      expect("DeleteMatching", "request_id: 'd' tags: 'old'", "deleted: 1");
      expect(
          "Increment",
          "request_id: 'i' id: '3' delta: 1",
          "entry {id: '3' term: 'Lamp' weight: 2 tags: 'b'}");
    }
    assertThat(weight("3")).isEqualTo(2);
  }

  @Test
  void aWriteStreamCarriesUpdates() throws IOException {
    Message answer =
        call("Write", "writes {sequence: 4 update {updates {key {id: '1'} delta: 1}}}");

    assertThat(TextFormat.shortDebugString(answer)).contains("sequence: 4 update { updated: 1 ");
    assertThat(weight("1")).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource({"Put, ''", "Load, ''", "Load, replace: true"})
  void aReloadCanKeepWeights(String method, String more) throws IOException {
    String entries =
        " entries {id: '1' term: 'Urn' weight: 1} entries {id: '4' term: 'Mug' weight: 3}";
    call(method, more + " keep_weights: true" + entries);

    expect("Get", "id: '1'", "entry {id: '1' term: 'Urn' weight: 5}");
    assertThat(weight("4")).isEqualTo(3);
  }

  @Test
  void aLoadCannotBeginToKeepWeightsHalfway() throws IOException {
    assertStatus(
        start("Load", "entries {id: '4' term: 'Mug'}", "keep_weights: true").status(),
        Code.INVALID_ARGUMENT,
        "keep_weights is set in a later message");
  }

  @Test
  void entriesAreCountedAndDeletedByTagOrId() throws IOException {
    expect("Count", "tags: 'b'", "count: 2");
    expect("Count", "prefix: 'k' tags: ['a', 'b']", "count: 1");
    expect("DeleteMatching", "any_tags: ['old', 'b'] not_tags: 'a'", "deleted: 1");
    expect("Delete", "keys {id: '2'}", "deleted: 1");
    expect("Count", "", "count: 1");
  }

  @Test
  void aWildcardMaskKeepsTheOptionsThatAnOlderProgramCannotName() throws IOException {
    assertThat(call("UpdateIndex", "update_mask {paths: '*'}").toString()).contains("IDENTITY_ID");
    assertThat(call("UpdateIndex", "update_mask {paths: 'identity'}").toString())
        .contains("IDENTITY_TERM_AND_ID");
    assertStatus(start("Get", "id: '1'").status(), Code.INVALID_ARGUMENT, "term is empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Update | updates {key {id: '1'} delta: 1} updates {}          | updates[1].key.id is empty
          Update | updates {key {id: '1'} term: ''}                     | updates[0].term is empty
          Update | updates {key {id: '1'} set_fields {key: 'a b'}}      | updates[0].set_fields has the name "a b"
          Update | updates {key {id: '1'} location {latitude: 91}}      | updates[0].location.latitude is 91
          Put    | entries {id: '1' term: 'a'} entries {term: 'b'}      | entries[1].id is empty
          Delete | keys {id: '1'} keys {term: 'Kite'}                   | keys[1].id is empty
          Get    | term: 'Kite'                                         | id is empty
          Count  | tags: ''                                             | tags[0] is empty
          DeleteMatching | not_tags: 'b'                                | tags and any_tags are both empty
          """)
  void aBadRequestIsNamedAndChangesNothing(String method, String request, String message)
      throws IOException {
    assertStatus(start(method, request).status(), Code.INVALID_ARGUMENT, message);
    assertThat(weight("1")).isEqualTo(5);
  }

  @Test
  void aLateClickBringsNothingBack() throws IOException {
    assertStatus(start("Increment", "id: '9' term: 'Gone' delta: 1").status(), Code.NOT_FOUND, "9");
  }

  private double weight(String id) throws IOException {
    return ((GetResponse) call("Get", "id: '" + id + "'")).getEntry().getWeight();
  }

  private void expect(String method, String request, String expected) throws IOException {
    Message answer = call(method, request);
    var revision = answer.getDescriptorForType().findFieldByName("revision");
    assertThat(answer.toBuilder().clearField(revision).build())
        .isEqualTo(TextFormat.parse(expected, answer.getClass()));
  }

  private Message call(String method, String request) throws IOException {
    return start(method, request).rest(Code.OK).get(0);
  }

  private TestCall<Message, Message> start(String name, String... requests) throws IOException {
    var method =
        AnyCall.methods().stream().filter(each -> each.getBareMethodName().equals(name)).findAny();
    var call = TestCall.open(server, method.orElseThrow());
    for (String text : requests) {
      Message.Builder request = AnyCall.newRequest(method.orElseThrow());
      TextFormat.merge(text, request);
      call.send(request.build());
    }
    return call.halfClose();
  }
}
