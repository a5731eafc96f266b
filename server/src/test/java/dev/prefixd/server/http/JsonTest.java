package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.v1.BackupProto;
import dev.prefixd.v1.ClusterProto;
import dev.prefixd.v1.IndexProto;
import dev.prefixd.v1.PrefixSearchProto;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SuggestRequest;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the gateway's own JSON to protobuf's, on random messages of every type in the API. */
class JsonTest {
  private static final List<String> TEXTS =
      List.of("", "a", "São", "😀", "\"\\/", "\0\n\u2028", "</script>");
  private static final List<Double> REALS =
      List.of(0.0, 1.0, -2.5, 0.1, 1e-300, 1e300, 0x1p53, 0x1p63, Double.NaN, -1 / 0.0);
  private static final List<Long> WHOLES =
      List.of(0L, 1L, -1L, 300L, (long) Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE);

  private final Random random = new Random(1);

  static Stream<Descriptors.MethodDescriptor> methods() {
    return Stream.of(
            PrefixSearchProto.getDescriptor(),
            IndexProto.getDescriptor(),
            BackupProto.getDescriptor(),
            ClusterProto.getDescriptor())
        .flatMap(file -> file.getServices().stream())
        .flatMap(service -> service.getMethods().stream());
  }

  private static List<Descriptor> types() {
    return methods().flatMap(rpc -> Stream.of(rpc.getInputType(), rpc.getOutputType())).toList();
  }

  @Test
  void readsWhatProtobufWritesInEachOfItsSpellings() throws IOException {
    var printer = JsonFormat.printer();
    var spellings = List.of(printer, printer.preservingProtoFieldNames().printingEnumsAsInts());
    for (Descriptor type : types()) {
      for (int i = 0; i < 20; i++) {
        DynamicMessage message = randomMessage(type);
        String text = spellings.get(i % 2).print(message);

        assertThat(read(type, text).toByteString()).as(text).isEqualTo(message.toByteString());
      }
    }
  }

  @Test
  void writesWhatProtobufWritesEvenForFieldsOutOfOrder() throws IOException {
    for (Descriptor type : types()) {
      for (int i = 0; i < 20; i++) {
        ByteString bytes = randomMessage(type).toByteString();
        // Two messages in a row read as one, whose fields repeat and go backwards.
        bytes = i % 2 == 0 ? bytes : bytes.concat(randomMessage(type).toByteString());

        ByteBuf written = Unpooled.buffer();
        JsonWriter.of(type).write(bytes.toByteArray(), written);
        String text = written.toString(UTF_8);

        assertThat(json(text))
            .isEqualTo(json(JsonFormat.printer().print(DynamicMessage.parseFrom(type, bytes))));
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {index: "a"}                              | not valid JSON at line 1, column 2
          {"index": "a"                             | not valid JSON
          {"entries": [{},                          | not valid JSON
          {} {}                                     | more after its JSON object
          []                                        | the request must be a JSON object
          null                                      | the request must be a JSON object
          {"entrys": []}                            | no field "entrys"; its fields are index,
          {"entries": [{}, {"trem": "a"}]}          | entries[1] has no field "trem"
          {"requestId": "a", "request_id": "b"}     | request_id must be given only once
          {"entries": {}}                           | entries must be a list
          {"entries": [null]}                       | entries[0] must be a JSON object
          {"entries": [{"term": 1}]}                | entries[0].term must be a string
          {"entries": [{"term": "\\ud800"}]}        | entries[0].term is not valid Unicode
          {"entries": [{"weight": "heavy"}]}        | entries[0].weight must be a number
          {"entries": [{"weight": "1d"}]}           | entries[0].weight must be a number
          {"entries": [{"fields": []}]}             | entries[0].fields must be a JSON object
          {"entries": [{"fields": {"a": 1}}]}       | entries[0].fields["a"] must be a string
          {"entries": [{"fields":{"a":"","a":""}}]} | fields["a"] must be given only once
          {"entries": [{"payload": "not base64"}]}  | entries[0].payload must be Base64
          """)
  void namesWhatIsWrongWithABody(String body, String message) {
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(() -> JsonReader.read(PutRequest.getDescriptor(), body.getBytes(UTF_8)))
        .withMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource({
    "limit=-1, limit must be a whole number from 0 to 4294967295",
    "limit=4294967296, limit must be a whole number",
    "limit=1.5, limit must be a whole number",
    "limit=1e999999999, limit must be a whole number",
    "fuzzy=yes, fuzzy must be true or false",
    "ranking=best, ranking must be one of RANKING_UNSPECIFIED",
    "prefix=a&prefix=b, prefix must be given only once",
    "max_edits=1&maxEdits=2, max_edits must be given only once",
    "prefix=%ff, prefix is not valid UTF-8",
    "prefix=100%, write % as %25",
    "boosts=US, boosts is not valid JSON",
    "near.location.latitude=north, near.location.latitude must be a number",
    "near.place=1, near has no field \"place\"",
    "near={}&near.scale_km=1, near must be given only once",
    "near.scale_km=1&near={}, near must be given only once",
    "boosts.tag=a, boosts has no fields that a URL can name",
    "q=a, no field \"q\""
  })
  void namesWhatIsWrongWithAUrl(String query, String message) {
    assertThatExceptionOfType(Refusal.class)
        .isThrownBy(() -> UrlReader.read(SuggestRequest.getDescriptor(), "/?" + query))
        .withMessageContaining(message);
  }

  @Test
  void aUrlSaysWhatABodyCan() throws IOException {
    Descriptor type = SuggestRequest.getDescriptor();
    String url =
        "/?prefix=S%C3%A3o+p;%2B&fuzzy&maxEdits=0&any_tags=a,b&anyTags=c&ranking=RANKING_WEIGHT"
            + "&boosts={\"tag\":\"US\",\"factor\":2}&all_words&near.radiusKm=5"
            + "&near.location.latitude=1.5&near.location.longitude=-2";
    String body =
        """
        {"prefix": "São p;+", "fuzzy": true, "max_edits": 0, "anyTags": ["a,b", "c"], "ranking": 1,
         "boosts": [{"tag": "US", "factor": "2"}], "limit": null, "allWords": true,
         "near": {"location": {"latitude": 1.5, "longitude": -2}, "radius_km": 5}}
        """;

    assertThat(UrlReader.read(type, url)).isEqualTo(read(type, body));
  }

  private static DynamicMessage read(Descriptor type, String json) throws IOException {
    return DynamicMessage.parseFrom(type, JsonReader.read(type, json.getBytes(UTF_8)));
  }

  private DynamicMessage randomMessage(Descriptor type) {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    if (type.getName().equals("FieldMask")) {
      return message.addRepeatedField(type.findFieldByName("paths"), "a_path").build();
    }
    for (FieldDescriptor field : type.getFields()) {
      for (int values = random.nextInt(3); values > 0; values--) {
        if (field.isMapField()) {
          Descriptor pair = field.getMessageType();
          FieldDescriptor value = pair.findFieldByName("value");
          message.addRepeatedField(
              field,
              DynamicMessage.newBuilder(pair)
                  .setField(
                      pair.findFieldByName("key"),
                      any(TEXTS).repeat(values) + "k".repeat(values - 1))
                  .setField(value, randomValue(value))
                  .build());
        } else if (field.isRepeated()) {
          message.addRepeatedField(field, randomValue(field));
        } else {
          message.setField(field, randomValue(field));
        }
      }
    }
    return message.build();
  }

  private Object randomValue(FieldDescriptor field) {
    return switch (field.getJavaType()) {
      case MESSAGE -> randomMessage(field.getMessageType());
      case STRING -> any(TEXTS);
      case BYTE_STRING -> ByteString.copyFromUtf8(any(TEXTS).repeat(30));
      case BOOLEAN -> random.nextBoolean();
      case ENUM -> field.getEnumType().findValueByNumberCreatingIfUnknown(random.nextInt(6));
      case INT -> any(WHOLES).intValue();
      case LONG -> any(WHOLES);
      case FLOAT -> any(REALS).floatValue();
      case DOUBLE -> any(REALS);
    };
  }

  private <T> T any(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }
}
