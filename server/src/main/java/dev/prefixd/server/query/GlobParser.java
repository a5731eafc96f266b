package dev.prefixd.server.query;

import com.ibm.icu.text.Normalizer2;
import dev.prefixd.server.text.Folding;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads a pattern into steps over the key, folding it as the index folds its terms. */
final class GlobParser {
  /** A range up to this size is folded member by member. It bounds the work of parsing. */
  private static final int MAX_FOLDED_RANGE = 256;

  private final String pattern;
  private final Folding folding;
  private final List<GlobStep> steps = new ArrayList<>();
  private final BitSet starBefore = new BitSet();
  private int at;

  GlobParser(String pattern, Folding folding) {
    this.pattern = pattern;
    this.folding = folding;
  }

  Glob parse() {
    while (at < pattern.length()) {
      if (accept('*')) {
        starBefore.set(steps.size());
      } else if (accept('?')) {
        steps.add(GlobStep.ANY);
      } else if (accept('[')) {
        steps.add(new ClassReader().read());
      } else {
        readLiterals();
      }
    }
    return new Glob(steps, starBefore);
  }

  /** A run is folded whole, because a key's code point may come from several of the text's. */
  private void readLiterals() {
    boolean first = at == 0;
    StringBuilder run = new StringBuilder();
    while (at < pattern.length() && "*?[".indexOf(pattern.charAt(at)) < 0) {
      skipEscape();
      run.append(pattern.charAt(at++));
    }
    String key = folding.fragmentKey(run.toString());
    if (folding != Folding.EXACT) {
      // No folded key starts or ends with a space.
      key = first && key.startsWith(" ") ? key.substring(1) : key;
      key = at == pattern.length() && key.endsWith(" ") ? key.substring(0, key.length() - 1) : key;
    }
    key.codePoints().forEach(c -> steps.add(GlobStep.literal(c)));
  }

  private void skipEscape() {
    if (accept('\\') && at == pattern.length()) {
      throw malformed("\\", at - 1, "escapes nothing; write \\\\ for a backslash");
    }
  }

  private boolean accept(char c) {
    boolean found = at < pattern.length() && pattern.charAt(at) == c;
    at += found ? 1 : 0;
    return found;
  }

  private IllegalArgumentException malformed(String what, int offset, String fault) {
    return new IllegalArgumentException(
        "the " + what + " at position " + pattern.codePointCount(0, offset) + " " + fault);
  }

  /** Reads one class, from after its opening bracket. */
  private final class ClassReader {
    private final int opening = at - 1;
    private final IntStream.Builder ranges = IntStream.builder();
    private final Set<String> spellings = new LinkedHashSet<>();

    GlobStep read() {
      boolean negated = accept('!') || accept('^');
      if (accept(']')) {
        throw malformed("class", opening, "is empty; write \\] for a bracket in it");
      }
      while (!accept(']')) {
        int start = at;
        String member = readMember();
        if (!pattern.startsWith("-]", at) && accept('-')) {
          addRange(member, readMember(), start);
        } else {
          addMember(member, negated, start);
        }
      }
      return new GlobStep(ranges.build().toArray(), negated, List.copyOf(spellings));
    }

    private String readMember() {
      skipEscape();
      if (at == pattern.length()) {
        throw malformed("[", opening, "is never closed; write \\[ for a bracket");
      }
      int start = at;
      at = folding.characterEnd(pattern, start);
      return pattern.substring(start, at);
    }

    private void addMember(String member, boolean negated, int offset) {
      String key = folding.fragmentKey(member);
      if (length(key) == 1) {
        ranges.add(key.codePointAt(0)).add(key.codePointAt(0));
      } else if (length(key) > 1) {
        if (negated) {
          throw malformed(member, offset, "folds to several code points, so it cannot be excluded");
        }
        spellings.add(key);
      }
    }

    /** A range takes one code point of the key: one that it spans, or the key of one it spans. */
    private void addRange(String from, String to, int offset) {
      String name = "range " + from + "-" + to;
      int first = rangeEnd(from, name, offset);
      int last = rangeEnd(to, name, offset);
      if (first > last) {
        throw malformed(name, offset, "runs backwards");
      }
      if (length(folding.fragmentKey(from)) > 1 && length(folding.fragmentKey(to)) > 1) {
        throw malformed(
            name, offset, "spans characters that fold to several code points; list them");
      }
      ranges.add(first).add(last);
      if (folding != Folding.EXACT && last - first < MAX_FOLDED_RANGE) {
        IntStream.rangeClosed(first, last)
            .mapToObj(c -> folding.fragmentKey(Character.toString(c)))
            .filter(key -> length(key) == 1)
            .mapToInt(key -> key.codePointAt(0))
            .filter(c -> c < first || c > last)
            .distinct()
            .forEach(c -> ranges.add(c).add(c));
      }
    }

    private int rangeEnd(String member, String name, int offset) {
      String composed =
          length(member) == 1 ? member : Normalizer2.getNFCInstance().normalize(member);
      if (length(composed) > 1) {
        throw malformed(name, offset, "must run from one code point to another");
      }
      return composed.codePointAt(0);
    }
  }

  private static int length(String text) {
    return text.codePointCount(0, text.length());
  }
}
