package dev.prefixd.server.rpc.wire;

import static dev.prefixd.server.index.Examples.matched;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A reply holds the very bytes that the generated code would write. */
class ReplyTest {
  @Test
  void writesEntries() throws IOException {
    Reply reply = new Reply(16);
    var end = SearchResponse.newBuilder().setCursor("next").setRevision(300).build();
    var expected = end.toBuilder();
    for (Entry entry : entries()) {
      reply.add(entry);
      expected.addEntries(Protos.message(entry));
    }

    assertThat(bytes(reply.append(end))).isEqualTo(expected.build().toByteArray());
  }

  @Test
  void writesSuggestions() throws IOException {
    Reply reply = new Reply(0);
    var expected = SuggestResponse.newBuilder();
    for (Entry entry : entries()) {
      for (Suggestion suggestion :
          List.of(
              matched(entry, 0, "", 0, 0),
              matched(entry, 2, "", 1, entry.term().length()),
              new Suggestion(entry, 2, "", nCopies(4, new Span(1, entry.term().length()))),
              new Suggestion(entry, 2, "", nCopies(5, new Span(1, entry.term().length()))),
              matched(entry, 1, "another name", 200, 4000))) {
        reply.add(suggestion);
        expected.addSuggestions(Protos.message(suggestion));
      }
    }

    assertThat(bytes(reply)).isEqualTo(expected.build().toByteArray());
  }

  @ParameterizedTest
  @ValueSource(longs = {0, 1, 127, 128, Long.MAX_VALUE, -1})
  void wrapsAResultWithItsSequence(long number) throws IOException {
    Reply result = new Reply(0).number(SuggestResponse.REVISION_FIELD_NUMBER, number);
    var expected =
        AutocompleteResponse.newBuilder()
            .setSequence(number)
            .setResult(SuggestResponse.newBuilder().setRevision(number));

    assertThat(bytes(Reply.answering(number, result))).isEqualTo(expected.build().toByteArray());
  }

  @Test
  void leavesNoTraceOfWhatWasCut() throws IOException {
    Reply reply = new Reply(0);
    reply.add(Entry.of("kept", 1));
    int size = reply.size();
    reply.add(Entry.of("cut off", 2));
    reply.cut(size);
    reply.add(Entry.of("last", 0));

    assertThat(SearchResponse.parseFrom(bytes(reply)).getEntriesList())
        .containsExactly(Protos.message(Entry.of("kept", 1)), Protos.message(Entry.of("last", 0)));
  }

  private static List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    for (int length = 1; length < 140; length++) {
      entries.add(Entry.of("a".repeat(length), 0));
      entries.add(Entry.of("é".repeat(length / 2) + "\0".repeat(length % 2), -0.1 * length));
    }
    entries.add(Entry.of("with an id", "7", 1));
    entries.add(
        new Entry("t", "", 2, ByteString.copyFrom(new byte[9000]), List.of("x"), List.of()));
    return entries;
  }

  private static byte[] bytes(Reply reply) throws IOException {
    return Reply.MARSHALLER.stream(reply).readAllBytes();
  }
}
