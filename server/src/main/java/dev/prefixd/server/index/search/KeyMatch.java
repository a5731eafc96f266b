package dev.prefixd.server.index.search;

import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.query.Extent;
import dev.prefixd.server.query.Glob;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.PrefixMatcher;
import dev.prefixd.server.query.TypoMatcher;
import dev.prefixd.server.text.Folding;
import org.jspecify.annotations.Nullable;

/** A {@link Match} in terms of an index's keys: what makes its matchers. */
public record KeyMatch(String key, Extent extent, @Nullable Glob glob) {
  private static final int LONGEST_WITHOUT_EDITS = 2;
  private static final int LONGEST_WITH_ONE_EDIT = 5;

  /** Throws {@link RejectedException} for a malformed pattern. */
  public static KeyMatch of(Match match, Folding folding) {
    return switch (match.kind()) {
      case WHOLE -> whole(folding.key(match.text()));
      case PATTERN -> new KeyMatch("", Extent.WHOLE, parse(match.text(), folding));
      case PREFIX -> {
        String key = folding.prefixKey(match.text());
        boolean endsWord = folding != Folding.EXACT && key.endsWith(" ");
        yield new KeyMatch(key, endsWord ? Extent.WORDS : Extent.PREFIX, null);
      }
    };
  }

  public static KeyMatch whole(String key) {
    return new KeyMatch(key, Extent.WHOLE, null);
  }

  /** A new matcher, which allows at most so many edits. */
  public Matcher matcher(int edits) {
    if (glob != null) {
      return glob.matcher();
    }
    return edits == 0 ? new PrefixMatcher(key, extent) : new TypoMatcher(key, extent, edits);
  }

  /** Whether it may begin inside a text. */
  public boolean allowsInfix() {
    return extent != Extent.WHOLE;
  }

  public int editsByLength() {
    int typed = key.codePointCount(0, key.length());
    return typed <= LONGEST_WITHOUT_EDITS ? 0 : typed <= LONGEST_WITH_ONE_EDIT ? 1 : 2;
  }

  private static Glob parse(String pattern, Folding folding) {
    try {
      return Glob.parse(pattern, folding);
    } catch (IllegalArgumentException e) {
      throw new RejectedException(
          RejectedException.Reason.INVALID_ARGUMENT, "pattern: " + e.getMessage(), e);
    }
  }
}
