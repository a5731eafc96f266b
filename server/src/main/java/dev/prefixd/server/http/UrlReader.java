package dev.prefixd.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Reads a request from a URL's parameters, one for each field. A list repeats its parameter. A
 * message is written as JSON, or field by field, as in {@code near.location.latitude=48.9}.
 */
final class UrlReader {
  private UrlReader() {}

  static DynamicMessage read(Descriptor type, String uri) {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    Set<String> seen = new HashSet<>();
    parameters(uri)
        .forEach((name, values) -> values.forEach(value -> set(message, "", name, value, seen)));
    return message.build();
  }

  /**
   * @param path that of {@code message}, or empty for the request
   * @param seen the paths of the fields that have their one value
   */
  private static void set(
      Message.Builder message, String path, String name, String value, Set<String> seen) {
    int dot = name.indexOf('.');
    FieldDescriptor field =
        JsonReader.field(
            message.getDescriptorForType(), dot < 0 ? name : name.substring(0, dot), path);
    String inner = path.isEmpty() ? field.getName() : path + "." + field.getName();
    if (seen.contains(inner) || (dot < 0 && !field.isRepeated() && message.hasField(field))) {
      throw Refusal.invalid(inner + " must be given only once");
    }
    if (dot >= 0) {
      if (field.isRepeated() || field.getType() != FieldDescriptor.Type.MESSAGE) {
        throw Refusal.invalid(inner + " has no fields that a URL can name");
      }
      Message.Builder part = ((Message) message.getField(field)).toBuilder();
      set(part, inner, name.substring(dot + 1), value, seen);
      message.setField(field, part.build());
    } else if (field.isRepeated()) {
      message.addRepeatedField(field, value(field, value, inner));
    } else {
      seen.add(inner);
      message.setField(field, value(field, value, inner));
    }
  }

  /** Each char is one byte, so that bytes which are not UTF-8 can be refused and not replaced. */
  private static Map<String, List<String>> parameters(String uri) {
    try {
      return new QueryStringDecoder(
              uri,
              ISO_8859_1,
              /* hasPath= */ true,
              /* maxParams= */ Integer.MAX_VALUE,
              /* semicolonIsNormalChar= */ true)
          .parameters();
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid("the URL has a % without two hex digits after it; write % as %25");
    }
  }

  private static Object value(FieldDescriptor field, String bytes, String path) {
    String text = Scalars.utf8(bytes.getBytes(ISO_8859_1), path);
    if (field.getType() != FieldDescriptor.Type.MESSAGE) {
      return Scalars.parse(field, text, path);
    }
    try {
      Descriptor type = field.getMessageType();
      return DynamicMessage.parseFrom(type, JsonReader.read(type, text, path));
    } catch (InvalidProtocolBufferException e) {
      throw new AssertionError("JsonReader writes only well-formed messages", e);
    }
  }
}
