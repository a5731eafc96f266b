package dev.prefixd.server.rpc.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.Message;
import com.google.protobuf.TextFormat;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.wire.Reply;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.Identity;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The fields that serve relevance indexes, on their way to the engine and back. */
class RelevanceFieldsTest {
  private final TestServer server = TestServer.inProcess(builder -> {});

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void anyIndexReturnsFieldsAndALocation() throws IOException {
    Entry entry =
        parse("term: 'Quito' fields {key: 'a' value: ''} location {longitude: -78.5}", Entry.class);
    server.put(entry);

    assertThat(server.data().get(parse("term: 'Quito'", GetRequest.class)).getEntry())
        .isEqualTo(entry);
    var suggested = server.data().suggest(parse("prefix: 'q'", SuggestRequest.class));
    assertThat(suggested.getSuggestions(0).getEntry()).isEqualTo(entry);
  }

  @Test
  void anIndexKeepsItsSearchFieldsAndIdentity() throws IOException {
    String options = "matching: MATCHING_RELEVANCE search_fields: ['b', 'a'] identity: IDENTITY_ID";
    server.indexes().createIndex(parse("name: 'shop' " + options, CreateIndexRequest.class));

    var info = server.indexes().getIndex(parse("name: 'shop'", GetIndexRequest.class)).getIndex();
    assertThat(info.getSearchFieldsList()).containsExactly("b", "a");
    assertThat(info.getIdentity()).isEqualTo(Identity.IDENTITY_ID);
  }

  @Test
  void aBareSuggestionKeepsItsRelevance() throws IOException {
    var relevance =
        new Suggestion.Relevance(
            2.5, 1, OptionalDouble.of(0), Map.of("brand", List.of(new Span(1, 3))));
    Reply reply = new Reply(0);
    reply.add(
        new Suggestion(
            dev.prefixd.server.model.Entry.of("a", 0), 0, "", List.of(new Span(0, 0)), relevance));

    assertThat(SuggestResponse.parseFrom(Reply.MARSHALLER.stream(reply)))
        .isEqualTo(
            parse(
                """
                suggestions {
                  entry {term: 'a'} highlights {} score: 2.5 missing_words: 1 distance_km: 0
                  field_highlights {key: 'brand' value {highlights {start: 1 end: 3}}}
                }
                """,
                SuggestResponse.class));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          near {}                             | near.location is not set
          near {location {latitude: 91}}      | near.location.latitude is 91.0
          near {location {longitude: nan}}    | near.location.longitude is NaN
          near {location {} scale_km: -1}     | near.scale_km is -1.0
          near {location {} radius_km: inf}   | near.radius_km is Infinity
          near {location {}}                  | near needs a MATCHING_RELEVANCE index
          all_words: true                     | all_words needs a MATCHING_RELEVANCE index
          boosts {tag: "a" factor: 0.5}       | boosts[0].factor is below 1
          boosts {tag: "a" factor: 0.0000001} | it must be from 0.000001 to 1000000
          """)
  void namesWhatIsWrongWithAQuery(String query, String message) {
    assertThatThrownBy(() -> server.data().suggest(parse(query, SuggestRequest.class)))
        .hasMessageStartingWith("INVALID_ARGUMENT")
        .hasMessageContaining(message);
  }

  @Test
  void theServerNamesTheVersionOfItsBuild() throws IOException {
    var info = server.indexes().getServerInfo(GetServerInfoRequest.getDefaultInstance());

    assertThat(Files.readString(Path.of("../pom.xml")).lines().filter(l -> l.contains("<version>")))
        .first()
        .isEqualTo("  <version>" + info.getVersion() + "</version>");
  }

  private static <M extends Message> M parse(String text, Class<M> type) throws IOException {
    return TextFormat.parse(text, type);
  }
}
