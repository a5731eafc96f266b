package dev.prefixd.server.files;

import dev.prefixd.server.model.Entry;

/**
 * An entry as a file gave it, not yet checked, and with its weight still as text.
 *
 * @param weight empty if there is none
 * @param weightIsTyped the file stores the weight as a number, whose meaning no locale can change
 */
record Row(Entry entry, String weight, boolean weightIsTyped) {
  static Row of(String term, String weight) {
    return new Row(Entry.of(term, 0), weight, false);
  }
}
