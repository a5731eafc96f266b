package dev.prefixd.server.index.relevance;

import dev.prefixd.server.query.KeyText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A word to look for, or all the words that start with a text.
 *
 * @param text in {@link KeyText}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or modified.
record Target(byte[] text, boolean start) {
  static List<Target> of(Collection<String> texts, boolean start) {
    List<Target> targets = new ArrayList<>(texts.size());
    texts.forEach(text -> targets.add(new Target(KeyText.encode(text, 0), start)));
    return targets;
  }
}
