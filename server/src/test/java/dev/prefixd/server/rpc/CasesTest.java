package dev.prefixd.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.google.protobuf.Message;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.PrefixesOfResponse;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestResponse;
import dev.prefixd.v1.Suggestion;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs the small cases in {@code resources/cases} through gRPC, before and after a compaction. Each
 * stands for a kind of fault that search boxes have.
 *
 * <p>A line has a {@code name}, the options of its {@code index}, the terms or entries to {@code
 * put}, and writes to apply {@code then}. Each {@code ask} is a method, a request and the terms
 * wanted.
 */
class CasesTest {
  private static final String INDEX = "cases";

  @AutoClose private static final TestServer SERVER = TestServer.netty(builder -> {});

  static List<Named<Struct>> cases() throws IOException {
    List<Named<Struct>> cases = new ArrayList<>();
    for (String file : List.of("prefixes.jsonl", "search-box.jsonl", "relevance.jsonl")) {
      for (String line : Files.readAllLines(Path.of("src/test/resources/cases", file))) {
        Struct.Builder fields = Struct.newBuilder();
        JsonFormat.parser().merge(line, fields);
        cases.add(named(fields.getFieldsOrThrow("name").getStringValue(), fields.build()));
      }
    }
    return cases;
  }

  @AfterEach
  void deleteIndex() {
    SERVER.indexes().deleteIndex(DeleteIndexRequest.newBuilder().setName(INDEX).build());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void holds(Struct example) throws IOException {
    var create = CreateIndexRequest.newBuilder().setName(INDEX);
    if (example.containsFields("index")) {
      merge(example.getFieldsOrThrow("index"), create);
    }
    SERVER.indexes().createIndex(create.build());
    var put = PutRequest.newBuilder().setIndex(INDEX);
    for (Value entry : list(example, "put")) {
      if (entry.hasStringValue()) {
        put.addEntriesBuilder().setTerm(entry.getStringValue());
      } else {
        merge(entry, put.addEntriesBuilder());
      }
    }
    SERVER.data().put(put.build());
    for (Value write : list(example, "then")) {
      call(write);
    }

    ask(example, "with the changes pending");
    SERVER.indexes().compact(CompactRequest.newBuilder().setName(INDEX).build());
    ask(example, "after a compaction");
  }

  private static void ask(Struct example, String when) throws IOException {
    assertThat(list(example, "ask")).isNotEmpty();
    for (Value ask : list(example, "ask")) {
      List<Value> wanted = ask.getListValue().getValues(2).getListValue().getValuesList();
      assertThat(call(ask).stream().flatMap(response -> entries(response).stream()))
          .as("%s: %s, %s", example.getFieldsOrThrow("name").getStringValue(), json(ask), when)
          .map(Entry::getTerm)
          .isEqualTo(wanted.stream().map(Value::getStringValue).toList());
    }
  }

  /** Takes a list that starts with a method's name and its request. */
  private static List<Message> call(Value call) throws IOException {
    String name = call.getListValue().getValues(0).getStringValue();
    var method =
        AnyCall.methods().stream()
            .filter(each -> name.equals(each.getBareMethodName()))
            .findAny()
            .orElseThrow();
    Message.Builder request = AnyCall.newRequest(method);
    merge(call.getListValue().getValues(1), request);
    AnyCall.set(request, "index", INDEX);
    return AnyCall.start(SERVER, request).rest(Code.OK);
  }

  private static List<Entry> entries(Message response) {
    if (response instanceof SuggestResponse suggested) {
      return suggested.getSuggestionsList().stream().map(Suggestion::getEntry).toList();
    }
    return response instanceof SearchResponse searched
        ? searched.getEntriesList()
        : ((PrefixesOfResponse) response).getEntriesList();
  }

  private static List<Value> list(Struct example, String field) {
    return example
        .getFieldsOrDefault(field, Value.getDefaultInstance())
        .getListValue()
        .getValuesList();
  }

  private static void merge(Value fields, Message.Builder message) throws IOException {
    JsonFormat.parser().merge(json(fields), message);
  }

  private static String json(Value value) throws IOException {
    return JsonFormat.printer().omittingInsignificantWhitespace().print(value);
  }
}
