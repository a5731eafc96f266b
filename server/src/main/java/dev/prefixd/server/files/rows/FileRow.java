package dev.prefixd.server.files.rows;

import dev.prefixd.server.model.Entry;

/**
 * An entry as a file gave it, not yet checked, and with its weight still as text.
 *
 * @param weight empty if there is none
 * @param weightIsTyped the file stores the weight as a number, whose meaning no locale can change
 */
public record FileRow(Entry entry, String weight, boolean weightIsTyped) {
  public static FileRow of(String term, String weight) {
    return new FileRow(Entry.of(term, 0), weight, false);
  }
}
