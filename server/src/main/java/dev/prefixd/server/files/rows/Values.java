package dev.prefixd.server.files.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Location;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** The parts of an entry that are not text, from their spellings in a file. */
public final class Values {
  private Values() {}

  /** Takes text, or Base64 for bytes that are not text. */
  public static ByteString payload(String text, String base64, FileRows rows) throws BadRow {
    if (base64.isEmpty()) {
      if (!text.isEmpty() && !UTF_8.newEncoder().canEncode(text)) {
        throw new BadRow(rows, EntryField.PAYLOAD, text, "has half of a surrogate pair");
      }
      return text.isEmpty() ? ByteString.EMPTY : ByteString.copyFromUtf8(text);
    }
    if (!text.isEmpty()) {
      throw new BadRow(rows, EntryField.PAYLOAD_BASE64, base64, "is the row's second payload");
    }
    try {
      return ByteString.copyFrom(Base64.getDecoder().decode(base64));
    } catch (IllegalArgumentException e) {
      throw new BadRow(rows, EntryField.PAYLOAD_BASE64, base64, "is not Base64");
    }
  }

  /** Null if both are empty. */
  public static @Nullable Location location(String latitude, String longitude, FileRows rows)
      throws BadRow {
    return latitude.isEmpty() && longitude.isEmpty()
        ? null
        : new Location(
            degrees(latitude, EntryField.LATITUDE, rows),
            degrees(longitude, EntryField.LONGITUDE, rows));
  }

  /** Degrees have no thousands, so either mark is the decimal one. */
  private static double degrees(String text, EntryField field, FileRows rows) throws BadRow {
    double degrees = WrittenNumbers.parse(CellText.trim(text).replace(',', '.'), Decimal.POINT);
    if (Double.isNaN(degrees)) {
      throw new BadRow(rows, field, text, "is not a number of degrees, such as -33.87");
    }
    return degrees;
  }
}
