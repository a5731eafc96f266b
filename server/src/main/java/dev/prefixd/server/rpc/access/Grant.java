package dev.prefixd.server.rpc.access;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.base.Utf8;
import com.google.common.primitives.Ints;
import dev.prefixd.server.model.Limits;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What one token allows. A token file says it as {@code ROLE [INDEX,...]}, and for the suggest role
 * may go on with {@code tags=TAG,...} and {@code rate=N}.
 *
 * @param indexes empty for every index
 * @param tags those that the server adds to each query's own
 * @param rate the most queries a second, or 0 for any number
 */
record Grant(Role role, Set<String> indexes, List<String> tags, int rate) {
  static final int DEFAULT_SUGGEST_RATE = 1000;

  private static final int MAX_RATE = 1_000_000;
  private static final Pattern INDEX_NAME = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");
  private static final String INDEXES_FORM =
      "indexes are separated by commas, and each is " + INDEX_NAME;

  /**
   * Reads what follows the token on its line. Each char is one byte of the file.
   *
   * @throws IllegalArgumentException with a message for the user, which quotes nothing
   */
  static Grant parse(String roleName, String rest) {
    Role role =
        Arrays.stream(Role.values())
            .filter(each -> each.toString().equals(roleName))
            .findAny()
            .orElseThrow(
                () ->
                    new IllegalArgumentException("the role must be suggest, read, write or admin"));
    Set<String> indexes = Set.of();
    Map<String, String> options = new HashMap<>();
    String joined = rest.replaceAll("\\s*,\\s*", ",");
    for (String field : Splitter.onPattern("\\s+").omitEmptyStrings().split(joined)) {
      int equals = field.indexOf('=');
      if (equals < 0) {
        checkArgument(indexes.isEmpty() && options.isEmpty(), INDEXES_FORM);
        indexes = indexes(field);
        continue;
      }
      String name = field.substring(0, equals);
      checkArgument(Set.of("tags", "rate").contains(name), "the options are tags= and rate=");
      checkArgument(role == Role.SUGGEST, "only the suggest role takes tags= and rate=");
      checkArgument(
          options.put(name, field.substring(equals + 1)) == null, "an option is repeated");
    }
    String tags = options.get("tags");
    String rate = options.get("rate");
    return new Grant(
        role,
        indexes,
        tags == null ? List.of() : tags(tags),
        rate != null ? rate(rate) : role == Role.SUGGEST ? DEFAULT_SUGGEST_RATE : 0);
  }

  boolean isLimitedToIndexes() {
    return !indexes.isEmpty();
  }

  boolean isRateLimited() {
    return rate > 0;
  }

  private static Set<String> indexes(String list) {
    List<String> names = Splitter.on(',').splitToList(list);
    checkArgument(names.stream().allMatch(INDEX_NAME.asMatchPredicate()), INDEXES_FORM);
    return Set.copyOf(names);
  }

  private static List<String> tags(String list) {
    List<String> tags = Splitter.on(',').splitToStream(list).map(Grant::tag).distinct().toList();
    checkArgument(tags.size() <= Limits.MAX_TAGS, "a token has at most %s tags", Limits.MAX_TAGS);
    return tags;
  }

  private static String tag(String escaped) {
    byte[] bytes;
    try {
      bytes = URLDecoder.decode(escaped.replace("+", "%2B"), ISO_8859_1).getBytes(ISO_8859_1);
    } catch (IllegalArgumentException e) {
      // Its message would quote the line.
      bytes = new byte[0];
    }
    checkArgument(
        bytes.length > 0 && bytes.length <= Limits.MAX_TAG_BYTES && Utf8.isWellFormed(bytes),
        "a tag is 1 to "
            + Limits.MAX_TAG_BYTES
            + " bytes of UTF-8, with %20 for a space, %2C for a comma and %25 for a percent sign");
    return new String(bytes, UTF_8);
  }

  private static int rate(String text) {
    Integer rate = Ints.tryParse(text);
    if (rate == null || rate < 1 || rate > MAX_RATE) {
      throw new IllegalArgumentException("rate= is the queries a second, from 1 to " + MAX_RATE);
    }
    return rate;
  }
}
