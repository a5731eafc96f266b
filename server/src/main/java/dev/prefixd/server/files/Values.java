package dev.prefixd.server.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Location;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The parts of an entry that are not text, from their spellings in a file. */
final class Values {
  private Values() {}

  /** Takes text, or Base64 for bytes that are not text. */
  static ByteString payload(String text, String base64, Rows rows) throws BadRow {
    if (base64.isEmpty()) {
      if (!text.isEmpty() && !UTF_8.newEncoder().canEncode(text)) {
        throw new BadRow(rows, Field.PAYLOAD, text, "has half of a surrogate pair");
      }
      return text.isEmpty() ? ByteString.EMPTY : ByteString.copyFromUtf8(text);
    }
    if (!text.isEmpty()) {
      throw new BadRow(rows, Field.PAYLOAD_BASE64, base64, "is the row's second payload");
    }
    try {
      return ByteString.copyFrom(Base64.getDecoder().decode(base64));
    } catch (IllegalArgumentException e) {
      throw new BadRow(rows, Field.PAYLOAD_BASE64, base64, "is not Base64");
    }
  }

  /** Null if both are empty. */
  static @Nullable Location location(String latitude, String longitude, Rows rows) throws BadRow {
    return latitude.isEmpty() && longitude.isEmpty()
        ? null
        : new Location(
            degrees(latitude, Field.LATITUDE, rows), degrees(longitude, Field.LONGITUDE, rows));
  }

  /** Degrees have no thousands, so either mark is the decimal one. */
  private static double degrees(String text, Field field, Rows rows) throws BadRow {
    double degrees = Numbers.parse(Cells.trim(text).replace(',', '.'), Decimal.POINT);
    if (Double.isNaN(degrees)) {
      throw new BadRow(rows, field, text, "is not a number of degrees, such as -33.87");
    }
    return degrees;
  }
}
