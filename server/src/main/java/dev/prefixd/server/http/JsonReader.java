package dev.prefixd.server.http;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.common.base.Ascii;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.JsonFormat;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Set;

/**
 * Reads protobuf's JSON, strictly, and names the field at fault. {@link JsonFormat} would accept
 * text that is not JSON, keep the last of two equal keys, and store a broken string with {@code ?}
 * in it. Every failure here is a {@link Refusal}.
 */
final class JsonReader {
  private static final int MAX_QUOTED_LENGTH = 64;

  private JsonReader() {}

  /** An empty body is the empty message. */
  static DynamicMessage read(Descriptor type, byte[] body) {
    return body.length == 0
        ? DynamicMessage.getDefaultInstance(type)
        : read(type, Scalars.utf8(body, "the request"), "");
  }

  /** {@code path} is that of the field which the text fills, or empty for a whole request. */
  static DynamicMessage read(Descriptor type, String text, String path) {
    try (JsonParser json = Json.FACTORY.createParser(text)) {
      json.nextToken();
      DynamicMessage message = readMessage(type, json, path);
      if (json.nextToken() != null) {
        throw Refusal.invalid(nameOf(path) + " has more after its JSON object");
      }
      return message;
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

  private static DynamicMessage readMessage(Descriptor type, JsonParser json, String path)
      throws IOException {
    if (isWellKnown(type)) {
      return readWellKnown(type, json, path);
    }
    require(json.hasToken(JsonToken.START_OBJECT), path, "a JSON object");
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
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
        readMap(field, json, inner, message);
      } else if (field.isRepeated()) {
        require(json.hasToken(JsonToken.START_ARRAY), inner, "a list");
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
          message.addRepeatedField(field, readValue(field, json, inner + "[" + i + "]"));
        }
      } else {
        message.setField(field, readValue(field, json, inner));
      }
    }
    return message.build();
  }

  /** The keys of every map in the API are strings. */
  private static void readMap(
      FieldDescriptor field, JsonParser json, String path, DynamicMessage.Builder message)
      throws IOException {
    require(json.hasToken(JsonToken.START_OBJECT), path, "a JSON object");
    Descriptor pair = field.getMessageType();
    FieldDescriptor key = pair.findFieldByName("key");
    FieldDescriptor value = pair.findFieldByName("value");
    Set<String> seen = new HashSet<>();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      String inner = path + "[\"" + Ascii.truncate(name, MAX_QUOTED_LENGTH, "...") + "\"]";
      require(seen.add(name), inner, "given only once");
      json.nextToken();
      message.addRepeatedField(
          field,
          DynamicMessage.newBuilder(pair)
              .setField(key, Scalars.parse(key, name, "a name in " + path))
              .setField(value, readValue(value, json, inner))
              .build());
    }
  }

  private static Object readValue(FieldDescriptor field, JsonParser json, String path)
      throws IOException {
    JsonToken token = json.currentToken();
    boolean string = token == JsonToken.VALUE_STRING;
    switch (field.getJavaType()) {
      case MESSAGE -> {
        return readMessage(field.getMessageType(), json, path);
      }
      case BOOLEAN -> require(token.isBoolean(), path, "true or false");
      case STRING, BYTE_STRING -> require(string, path, "a string");
      case ENUM -> require(string || token.isNumeric(), path, "a name or a number");
      case INT, LONG, FLOAT, DOUBLE -> require(string || token.isNumeric(), path, "a number");
    }
    return Scalars.parse(field, json.getText(), path);
  }

  private static DynamicMessage readWellKnown(Descriptor type, JsonParser json, String path)
      throws IOException {
    require(json.hasToken(JsonToken.VALUE_STRING), path, "a string");
    String escaped = new String(JsonStringEncoder.getInstance().quoteAsString(json.getText()));
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    try {
      JsonFormat.parser().merge('"' + escaped + '"', message);
    } catch (InvalidProtocolBufferException e) {
      throw Refusal.invalid(path + " must be a " + type.getFullName());
    }
    return message.build();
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
