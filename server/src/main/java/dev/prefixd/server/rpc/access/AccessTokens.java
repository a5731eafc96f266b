package dev.prefixd.server.rpc.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The contents of a token file: lines of a token and its {@link Grant}. Only digests are kept, and
 * no message quotes any part of a line, since a misplaced token could stand anywhere in it.
 */
final class AccessTokens {
  private static final int MIN_LENGTH = 16;
  private static final String UTF8_BYTE_ORDER_MARK = "\u00ef\u00bb\u00bf";

  /** Without the flag, a dot would stop at the byte 0x85, which many letters have in UTF-8. */
  private static final Pattern COMMENT = Pattern.compile("(^|\\s)#.*", Pattern.DOTALL);

  private static final Pattern FIELD_SEPARATOR = Pattern.compile("\\s+");
  private static final Pattern PRINTABLE_ASCII = Pattern.compile("[!-~]+");

  private final List<byte[]> digests = new ArrayList<>();
  private final List<Grant> grants = new ArrayList<>();

  private AccessTokens() {}

  static AccessTokens parse(Path file, String text) throws IOException {
    AccessTokens tokens = new AccessTokens();
    Map<String, Integer> lineOfToken = new HashMap<>();
    int number = 0;
    for (String line : text.replace(UTF8_BYTE_ORDER_MARK, "").lines().toList()) {
      number++;
      String content = COMMENT.matcher(line).replaceFirst("").strip();
      if (content.isEmpty()) {
        continue;
      }
      String[] fields = FIELD_SEPARATOR.split(content, 3);
      try {
        tokens.grants.add(grant(fields));
        Integer earlier = lineOfToken.put(fields[0], number);
        require(earlier == null, "the token is also on line " + earlier);
      } catch (IllegalArgumentException e) {
        throw new IOException(file + ", line " + number + ": " + e.getMessage(), e);
      }
      tokens.digests.add(digest(fields[0]));
    }
    return tokens;
  }

  private static Grant grant(String[] fields) {
    require(fields.length >= 2, "expected TOKEN ROLE, or TOKEN ROLE INDEX,INDEX");
    require(
        fields[0].length() >= MIN_LENGTH && PRINTABLE_ASCII.matcher(fields[0]).matches(),
        "a token is at least "
            + MIN_LENGTH
            + " printable ASCII characters; make one with: openssl rand -hex 32");
    return Grant.parse(fields[1], fields.length == 2 ? "" : fields[2]);
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  boolean isEmpty() {
    return grants.isEmpty();
  }

  /**
   * What a token allows, or null if it is unknown. Every digest is compared in full, so the time
   * taken tells nothing of the known tokens or their lengths.
   */
  @Nullable Grant find(String token) {
    byte[] presented = digest(token);
    Grant found = null;
    for (int i = 0; i < digests.size(); i++) {
      if (MessageDigest.isEqual(digests.get(i), presented)) {
        found = grants.get(i);
      }
    }
    return found;
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(ISO_8859_1));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }
}
