package dev.prefixd.server.files;

import com.google.protobuf.ByteString;
import java.util.List;

/**
 * An entry's fields as a file gave them, not yet checked.
 *
 * @param weight empty if there is none
 * @param weightIsTyped the file stores the weight as a number, whose meaning no locale can change
 */
record Row(
    String term,
    String id,
    String weight,
    boolean weightIsTyped,
    ByteString payload,
    List<String> tags,
    List<String> aliases) {

  static Row of(String term, String weight) {
    return new Row(term, "", weight, false, ByteString.EMPTY, List.of(), List.of());
  }
}
