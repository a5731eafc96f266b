package dev.prefixd.server.http;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** The gateway's settings for Jackson. */
final class JsonSettings {
  /** Well past the largest payload in Base64. Jackson holds a string several times over. */
  private static final int MAX_STRING_LENGTH = 256 << 10;

  /** Field names come from strangers, so they are kept in no shared table. */
  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxStringLength(MAX_STRING_LENGTH).build())
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  interface Content {
    void writeTo(JsonGenerator json) throws IOException;
  }

  private JsonSettings() {}

  static byte[] bytes(Content content) {
    ByteArrayBuilder bytes = new ByteArrayBuilder(/* firstBlockSize= */ 1024);
    write(content, bytes);
    return bytes.toByteArray();
  }

  static void write(Content content, OutputStream out) {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      content.writeTo(json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
