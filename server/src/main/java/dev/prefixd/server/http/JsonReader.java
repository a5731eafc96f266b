package dev.prefixd.server.http;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.common.base.Ascii;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.server.rpc.wire.WireScan;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Turns protobuf's JSON into its bytes, strictly, and names the field at fault. It builds no
 * message, so its memory is that of its input, and the service judges what decoding would cost.
 *
 * <p>{@link JsonFormat} would accept text that is not JSON, keep the last of two equal keys, and
 * store a broken string with {@code ?} in it. Every failure here is a {@link Refusal}.
 */
final class JsonReader {
  private static final int MAX_QUOTED_LENGTH = 64;

  /** A field mask is decoded here, into a string for each of its paths. */
  private static final int MAX_WELL_KNOWN_LENGTH = 4096;

  private final JsonParser json;
  private final WireWriter out = new WireWriter();

  private JsonReader(JsonParser json) {
    this.json = json;
  }

  /** An empty body is the empty message. */
  static byte[] read(Descriptor type, byte[] body) {
    return body.length == 0 ? body : read(type, Scalars.utf8(body, "the request"), "");
  }

  /** {@code path} is that of the field which the text fills, or empty for a whole request. */
  static byte[] read(Descriptor type, String text, String path) {
    try (JsonParser json = JsonSettings.FACTORY.createParser(text)) {
      json.nextToken();
      JsonReader reader = new JsonReader(json);
      reader.readMessage(type, path);
      if (json.nextToken() != null) {
        throw Refusal.invalid(nameOf(path) + " has more after its JSON object");
      }
      return reader.out.toByteArray();
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      String where =
          at == null ? "" : " at line %d, column %d".formatted(at.getLineNr(), at.getColumnNr());
      // What follows the first colon or bracket is about Jackson's settings.
      String what = e.getOriginalMessage().replaceFirst("(?s)(: | \\().*", "");
      throw Refusal.invalid(nameOf(path) + " is not valid JSON" + where + ": " + what);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The field that has this name, in either spelling: {@code anyTags} or {@code any_tags}. */
  static FieldDescriptor field(Descriptor type, String name, String path) {
    for (FieldDescriptor field : type.getFields()) {
      if (field.getJsonName().equals(name) || field.getName().equals(name)) {
        return field;
      }
    }
    throw Refusal.invalid(
        "%s has no field \"%s\"; its fields are %s"
            .formatted(
                nameOf(path),
                Ascii.truncate(name, MAX_QUOTED_LENGTH, "..."),
                type.getFields().stream().map(FieldDescriptor::getName).collect(joining(", "))));
  }

  /** Whether a type has a JSON form of its own, as {@code FieldMask} and {@code Duration} do. */
  static boolean isWellKnown(Descriptor type) {
    return type.getFile().getPackage().equals("google.protobuf");
  }

  private void readMessage(Descriptor type, String path) throws IOException {
    if (isWellKnown(type)) {
      readWellKnown(type, path);
      return;
    }
    require(json.hasToken(JsonToken.START_OBJECT), path, "a JSON object");
    BitSet seen = new BitSet();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      FieldDescriptor field = field(type, name, path);
      String inner = path.isEmpty() ? field.getName() : path + "." + field.getName();
      require(!seen.get(field.getIndex()), inner, "given only once");
      seen.set(field.getIndex());
      if (json.nextToken() == JsonToken.VALUE_NULL) {
        continue;
      }
      if (field.isMapField()) {
        readMap(field, inner);
      } else if (field.isRepeated()) {
        require(json.hasToken(JsonToken.START_ARRAY), inner, "a list");
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
          readValue(field, inner + "[" + i + "]");
        }
      } else {
        readValue(field, inner);
      }
    }
  }

  /** The keys of every map in the API are strings. */
  private void readMap(FieldDescriptor field, String path) throws IOException {
    require(json.hasToken(JsonToken.START_OBJECT), path, "a JSON object");
    FieldDescriptor key = field.getMessageType().findFieldByName("key");
    FieldDescriptor value = field.getMessageType().findFieldByName("value");
    Set<String> seen = new HashSet<>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      String inner = path + "[\"" + Ascii.truncate(name, MAX_QUOTED_LENGTH, "...") + "\"]";
      // The service refuses a longer map by its length.
      require(seen.size() > WireScan.OVERLONG_LIST || seen.add(name), inner, "given only once");
      int start = out.size();
      out.write(key, Scalars.parse(key, name, "a name in " + path));
      json.nextToken();
      readValue(value, inner);
      out.wrap(field, start);
    }
  }

  private void readValue(FieldDescriptor field, String path) throws IOException {
    JsonToken token = json.currentToken();
    boolean string = token == JsonToken.VALUE_STRING;
    switch (field.getJavaType()) {
      case MESSAGE -> {
        int start = out.size();
        readMessage(field.getMessageType(), path);
        out.wrap(field, start);
        return;
      }
      case BOOLEAN -> require(token.isBoolean(), path, "true or false");
      case STRING, BYTE_STRING -> require(string, path, "a string");
      case ENUM -> require(string || token.isNumeric(), path, "a name or a number");
      case INT, LONG, FLOAT, DOUBLE -> require(string || token.isNumeric(), path, "a number");
    }
    out.write(field, Scalars.parse(field, text(path), path));
  }

  private String text(String path) throws IOException {
    try {
      return json.getText();
    } catch (StreamConstraintsException e) {
      throw Refusal.invalid(path + " is longer than any field may be");
    }
  }

  private void readWellKnown(Descriptor type, String path) throws IOException {
    require(json.hasToken(JsonToken.VALUE_STRING), path, "a string");
    String text = text(path);
    require(text.length() <= MAX_WELL_KNOWN_LENGTH, path, "a " + type.getFullName());
    String escaped = new String(JsonStringEncoder.getInstance().quoteAsString(text));
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    try {
      JsonFormat.parser().merge('"' + escaped + '"', message);
    } catch (InvalidProtocolBufferException e) {
      throw Refusal.invalid(path + " must be a " + type.getFullName());
    }
    for (Map.Entry<FieldDescriptor, Object> field : message.getAllFields().entrySet()) {
      Object value = field.getValue();
      for (Object each : value instanceof List<?> values ? values : List.of(value)) {
        out.write(field.getKey(), each);
      }
    }
  }

  private static void require(boolean condition, String path, String expected) {
    if (!condition) {
      throw Refusal.invalid(nameOf(path) + " must be " + expected);
    }
  }

  private static String nameOf(String path) {
    return path.isEmpty() ? "the request" : path;
  }
}
