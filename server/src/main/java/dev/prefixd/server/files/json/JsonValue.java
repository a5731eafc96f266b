package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.prefixd.server.files.input.FileText;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A JSON value as text: a string's content, a number exactly as written, or the JSON of an object
 * or array. Null is empty.
 */
public record JsonValue(JsonToken kind, String text) {
  static final int MAX_DEPTH = 100;
  static final JsonValue ABSENT = new JsonValue(JsonToken.VALUE_NULL, "");
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build())
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  /** Consumes the value at which the parser stands. */
  static JsonValue read(JsonParser parser) throws IOException {
    JsonToken kind = parser.currentToken();
    if (!kind.isStructStart()) {
      return kind == JsonToken.VALUE_NULL ? ABSENT : new JsonValue(kind, parser.getText());
    }
    StringWriter text = new StringWriter();
    try (JsonGenerator copy = FACTORY.createGenerator(text)) {
      int depth = 0;
      for (JsonToken token = kind; ; token = parser.nextToken()) {
        if (token.isNumeric()) {
          copy.writeNumber(parser.getText());
        } else {
          copy.copyCurrentEvent(parser);
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (depth == 0) {
          break;
        }
      }
    }
    return new JsonValue(kind, text.toString());
  }

  /** Passes over the value at which the parser stands. That takes no memory, whatever its size. */
  static void skip(JsonParser parser, FileText source) throws IOException {
    if (parser.currentToken().isStructStart()) {
      source.unlimited(parser::skipChildren);
    }
  }

  /** A parser that stands at the first token of this value. */
  JsonParser parser() throws IOException {
    String json =
        switch (kind) {
          case VALUE_STRING ->
              '"' + new String(JsonStringEncoder.getInstance().quoteAsString(text)) + '"';
          case VALUE_NULL -> "null";
          default -> text;
        };
    JsonParser parser = FACTORY.createParser(json);
    parser.nextToken();
    return parser;
  }

  /** An object's members, but those that are null. Any other value has none. */
  Map<String, JsonValue> members() throws IOException {
    if (kind != JsonToken.START_OBJECT) {
      return Map.of();
    }
    Map<String, JsonValue> members = new HashMap<>();
    try (JsonParser parser = parser()) {
      for (String name; (name = parser.nextFieldName()) != null; ) {
        if (parser.nextToken() != JsonToken.VALUE_NULL) {
          members.putIfAbsent(name, read(parser));
        }
      }
    }
    return members;
  }

  /** An array's strings, or a lone one as a list. Null if the value holds anything else. */
  @Nullable List<String> asList() throws IOException {
    if (kind.isStructStart()) {
      return items(text);
    }
    return text.isEmpty() ? List.of() : List.of(text);
  }

  /** The items of a JSON array of strings or numbers; null if the text is anything else. */
  public static @Nullable List<String> items(String json) throws IOException {
    try (JsonParser parser = FACTORY.createParser(json)) {
      if (parser.nextToken() != JsonToken.START_ARRAY) {
        return null;
      }
      List<String> items = new ArrayList<>();
      while (parser.nextToken() == JsonToken.VALUE_STRING || parser.currentToken().isNumeric()) {
        items.add(parser.getText());
      }
      return parser.currentToken() == JsonToken.END_ARRAY && parser.nextToken() == null
          ? items
          : null;
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** Whether the text is exactly one well-formed value. */
  public static boolean isComplete(String json) throws IOException {
    try (JsonParser parser = FACTORY.createParser(json)) {
      return parser.nextToken() != null && parser.skipChildren().nextToken() == null;
    } catch (JsonProcessingException e) {
      return false;
    }
  }
}
