package dev.prefixd.server.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.DynamicMessage;
import io.grpc.netty.shaded.io.netty.handler.codec.http.QueryStringDecoder;
import java.util.BitSet;
import java.util.List;
import java.util.Map;

/**
 * Reads a request from a URL's parameters, one for each field. A list repeats its parameter, and a
 * value that is a message is written as JSON.
 */
final class UrlReader {
  private UrlReader() {}

  static DynamicMessage read(Descriptor type, String uri) {
    DynamicMessage.Builder message = DynamicMessage.newBuilder(type);
    BitSet seen = new BitSet();
    parameters(uri)
        .forEach(
            (name, values) -> {
              FieldDescriptor field = JsonReader.field(type, name, "");
              for (String value : values) {
                if (field.isRepeated()) {
                  message.addRepeatedField(field, value(field, value));
                } else if (seen.get(field.getIndex())) {
                  throw Refusal.invalid(field.getName() + " must be given only once");
                } else {
                  seen.set(field.getIndex());
                  message.setField(field, value(field, value));
                }
              }
            });
    return message.build();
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

  private static Object value(FieldDescriptor field, String bytes) {
    String text = Scalars.utf8(bytes.getBytes(ISO_8859_1), field.getName());
    return field.getType() == FieldDescriptor.Type.MESSAGE
        ? JsonReader.read(field.getMessageType(), text, field.getName())
        : Scalars.parse(field, text, field.getName());
  }
}
