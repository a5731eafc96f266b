package dev.prefixd.bench.quality;

import dev.prefixd.bench.corpus.Hit;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A name that someone looks for, and all that they type for it. */
record Attempt(String name, String typed) {
  static final int SHOWN = 5;

  /** Whether the name is shown once everything is typed. */
  boolean isFound(Function<String, List<Hit>> search) {
    return shows(search.apply(typed));
  }

  /** The characters typed until the name is first shown, or all of them if it never is. */
  int keystrokes(Function<String, List<Hit>> search) {
    int length = typed.codePointCount(0, typed.length());
    return IntStream.range(1, length)
        .filter(keys -> shows(search.apply(typed.substring(0, typed.offsetByCodePoints(0, keys)))))
        .findFirst()
        .orElse(length);
  }

  private boolean shows(List<Hit> answer) {
    return answer.stream().map(Hit::term).distinct().limit(SHOWN).anyMatch(name::equals);
  }
}
