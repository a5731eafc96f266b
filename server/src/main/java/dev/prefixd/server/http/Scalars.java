package dev.prefixd.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Utf8;
import com.google.common.primitives.Ints;
import com.google.common.primitives.UnsignedLong;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumDescriptor;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Base64;
import java.util.Set;
import java.util.regex.Pattern;

/** Reads the value of one field from its text, which is the same in JSON and in a URL. */
final class Scalars {
  /** The short exponent keeps a number such as 1e999999999 from being expanded. */
  private static final Pattern NUMBER =
      Pattern.compile("-?[0-9]{1,400}(\\.[0-9]{1,400})?([eE][+-]?[0-9]{1,3})?");

  private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

  private Scalars() {}

  /** Returns the value as a {@code DynamicMessage} holds it, or refuses it by its path. */
  static Object parse(FieldDescriptor field, String text, String path) {
    return switch (field.getType()) {
      case STRING -> string(text, path);
      case BYTES -> bytes(text, path);
      case BOOL -> bool(text, path);
      case ENUM -> enumValue(field.getEnumType(), text, path);
      case DOUBLE -> real(text, path);
      case FLOAT -> (float) real(text, path);
      case INT32 -> whole(text, Integer.MIN_VALUE, Integer.MAX_VALUE, path).intValue();
      case UINT32 -> whole(text, 0, (1L << 32) - 1, path).intValue();
      case INT64 -> whole(text, Long.MIN_VALUE, Long.MAX_VALUE, path).longValue();
      case UINT64 -> whole(text, 0, UnsignedLong.MAX_VALUE.longValue(), path).longValue();
      default -> throw new IllegalArgumentException("no text form for " + field.getFullName());
    };
  }

  static String utf8(byte[] bytes, String what) {
    if (!Utf8.isWellFormed(bytes)) {
      throw Refusal.invalid(what + " is not valid UTF-8");
    }
    return new String(bytes, UTF_8);
  }

  private static String string(String text, String path) {
    try {
      int unused = Utf8.encodedLength(text);
      return text;
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid(path + " is not valid Unicode: it has half of a surrogate pair");
    }
  }

  /** Either alphabet, padded or not. */
  private static ByteString bytes(String text, String path) {
    try {
      return ByteString.copyFrom(
          Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/')));
    } catch (IllegalArgumentException e) {
      throw Refusal.invalid(path + " must be Base64");
    }
  }

  /** The empty text is that of a parameter without a value, as in {@code ?fuzzy}. */
  private static boolean bool(String text, String path) {
    return switch (text) {
      case "true", "1", "" -> true;
      case "false", "0" -> false;
      default -> throw Refusal.invalid(path + " must be true or false");
    };
  }

  /** An unknown number passes, as it does in gRPC, for the service to judge. */
  private static EnumValueDescriptor enumValue(EnumDescriptor type, String text, String path) {
    Integer number = Ints.tryParse(text);
    EnumValueDescriptor value =
        number != null
            ? type.findValueByNumberCreatingIfUnknown(number)
            : type.findValueByName(text);
    if (value == null) {
      throw Refusal.invalid(
          path
              + " must be one of "
              + type.getValues().stream().map(EnumValueDescriptor::getName).collect(joining(", ")));
    }
    return value;
  }

  private static double real(String text, String path) {
    if (!NUMBER.matcher(text).matches() && !NOT_FINITE.contains(text)) {
      throw Refusal.invalid(path + " must be a number");
    }
    return Double.parseDouble(text);
  }

  private static BigInteger whole(String text, long min, long unsignedMax, String path) {
    BigInteger max = UnsignedLong.fromLongBits(unsignedMax).bigIntegerValue();
    if (NUMBER.matcher(text).matches()) {
      BigDecimal number = new BigDecimal(text);
      BigInteger whole = number.toBigInteger();
      if (number.compareTo(new BigDecimal(whole)) == 0
          && whole.compareTo(BigInteger.valueOf(min)) >= 0
          && whole.compareTo(max) <= 0) {
        return whole;
      }
    }
    throw Refusal.invalid(path + " must be a whole number from " + min + " to " + max);
  }
}
