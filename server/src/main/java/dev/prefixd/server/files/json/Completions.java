package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a term that is a list of names, or a value of Elasticsearch's completion field: an object
 * with {@code input}, {@code weight} and {@code contexts}, or a list of such objects.
 */
final class Completions {
  static final String INPUT = "input";

  /**
   * @param inputs the term, and then its aliases
   * @param contexts the values of its category contexts, which are tags
   */
  record Completion(List<String> inputs, JsonValue weight, List<String> contexts) {}

  private Completions() {}

  /** Whether a normalised key is one that such fields usually have. */
  static boolean isUsualKey(String heading) {
    return heading.equals(INPUT) || heading.equals("completion") || heading.contains("suggest");
  }

  /** Null if the object or array is something else. */
  static @Nullable List<Completion> parse(String json) throws IOException {
    List<String> names = JsonValue.items(json);
    if (names != null) {
      return names.isEmpty() ? null : List.of(new Completion(names, JsonValue.ABSENT, List.of()));
    }
    List<Completion> all = new ArrayList<>();
    try (JsonParser parser = JsonValue.FACTORY.createParser(json)) {
      if (parser.nextToken() == JsonToken.START_ARRAY) {
        parser.nextToken();
      }
      while (parser.hasCurrentToken() && parser.currentToken() != JsonToken.END_ARRAY) {
        Completion one = parser.isExpectedStartObjectToken() ? readObject(parser) : null;
        if (one == null) {
          return null;
        }
        all.add(one);
        parser.nextToken();
      }
    }
    return all;
  }

  private static @Nullable Completion readObject(JsonParser parser) throws IOException {
    List<String> inputs = null;
    JsonValue weight = JsonValue.ABSENT;
    List<String> contexts = new ArrayList<>();
    for (String key; (key = parser.nextFieldName()) != null; ) {
      JsonToken token = parser.nextToken();
      if (key.equals(INPUT)) {
        inputs = JsonValue.read(parser).asList();
      } else if (key.equals("weight")) {
        weight = JsonValue.read(parser);
      } else if (key.equals("contexts") && token == JsonToken.START_OBJECT) {
        readContexts(parser, contexts);
      } else {
        parser.skipChildren();
      }
    }
    return inputs == null || inputs.isEmpty() ? null : new Completion(inputs, weight, contexts);
  }

  /** A context that holds objects is a place on a map, which no tag can stand for. */
  private static void readContexts(JsonParser parser, List<String> into) throws IOException {
    while (parser.nextFieldName() != null) {
      parser.nextToken();
      List<String> values = JsonValue.read(parser).asList();
      if (values != null) {
        into.addAll(values);
      }
    }
  }
}
