package dev.prefixd.server.index;

import static dev.prefixd.server.index.Examples.matched;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.text.WordStarts;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Compares a query with one text at a time, by the textbook table of edits or by a regex. */
final class BruteForceMatch {
  private static final Pattern GLOB_TOKEN = Pattern.compile("\\[[^]]*]|[*?]|[^*?\\[]+");

  private final Match.Kind kind;
  private final Folding folding;
  private final Infix infix;
  private final int[] typed;
  private final int maxEdits;
  private final boolean endsWord;
  private final Pattern regex;

  BruteForceMatch(Match match, int maxEdits, Folding folding, Infix infix) {
    this.kind = match.kind();
    this.folding = folding;
    this.infix = kind == Match.Kind.PREFIX ? infix : Infix.NONE;
    String key =
        kind == Match.Kind.PREFIX ? folding.prefixKey(match.text()) : folding.key(match.text());
    typed = key.codePoints().toArray();
    int byLength = typed.length <= 2 ? 0 : typed.length <= 5 ? 1 : 2;
    this.maxEdits = maxEdits == SuggestQuery.EDITS_BY_LENGTH ? byLength : maxEdits;
    endsWord = kind == Match.Kind.PREFIX && folding != Folding.EXACT && key.endsWith(" ");
    regex = kind == Match.Kind.PATTERN ? toRegex(match.text()) : null;
  }

  /** The best match at each place where one may start in the alias, or in the term if it is "". */
  List<Suggestion> ways(Entry entry, String alias) {
    String text = alias.isEmpty() ? entry.term() : alias;
    String key = folding.key(text);
    int length = key.codePointCount(0, key.length());
    List<Suggestion> ways = new ArrayList<>();
    for (int start : starts(key, length)) {
      int[] edits = editsByLength(key.substring(key.offsetByCodePoints(0, start)));
      int best = edits.length - 1;
      for (int n = best; n >= 0 && kind == Match.Kind.PREFIX; n--) {
        best = edits[n] < edits[best] ? n : best;
      }
      if (edits[best] <= maxEdits) {
        int end = folding.sourceEnd(text, Math.min(length, start + best));
        ways.add(matched(entry, edits[best], alias, folding.sourceStart(text, start), end));
      }
    }
    return ways;
  }

  private int[] starts(String key, int length) {
    IntStream later =
        switch (infix) {
          case NONE -> IntStream.empty();
          case WORDS -> Arrays.stream(WordStarts.of(key)).map(at -> key.codePointCount(0, at));
          case SUBSTRINGS -> IntStream.range(1, length);
        };
    return IntStream.concat(IntStream.of(0), later).toArray();
  }

  /** For each prefix of a key, its optimal string alignment distance from what was typed. */
  private int[] editsByLength(String key) {
    int[] text = (endsWord ? key + " " : key).codePoints().toArray();
    if (regex != null) {
      int[] edits = new int[text.length + 1];
      Arrays.fill(edits, regex.matcher(key).matches() ? 0 : Integer.MAX_VALUE);
      return edits;
    }
    return distances(typed, text, maxEdits);
  }

  static int[] distances(int[] typed, int[] text, int maxEdits) {
    // A longer prefix is too many edits away, and one more column proves that for a whole text.
    int columns = Math.min(text.length, typed.length + maxEdits + 1);
    int[][] table = new int[typed.length + 1][columns + 1];
    for (int i = 0; i <= typed.length; i++) {
      for (int j = 0; j <= columns; j++) {
        if (i == 0 || j == 0) {
          table[i][j] = i + j;
          continue;
        }
        int best = table[i - 1][j - 1] + (typed[i - 1] == text[j - 1] ? 0 : 1);
        best = Math.min(best, 1 + Math.min(table[i - 1][j], table[i][j - 1]));
        if (i > 1 && j > 1 && typed[i - 1] == text[j - 2] && typed[i - 2] == text[j - 1]) {
          best = Math.min(best, 1 + table[i - 2][j - 2]);
        }
        table[i][j] = best;
      }
    }
    return table[typed.length];
  }

  /** Knows no escapes, and only classes that folding leaves alone. GlobTest covers the rest. */
  private Pattern toRegex(String glob) {
    StringBuilder out = new StringBuilder();
    for (var token : GLOB_TOKEN.matcher(glob).results().toList()) {
      switch (token.group().charAt(0)) {
        case '*' -> out.append(".*");
        case '?' -> out.append('.');
        case '[' -> out.append(token.group());
        default -> {
          String literal = folding.fragmentKey(token.group());
          if (folding != Folding.EXACT) {
            literal = token.start() == 0 ? literal.stripLeading() : literal;
            literal = token.end() == glob.length() ? literal.stripTrailing() : literal;
          }
          out.append(Pattern.quote(literal));
        }
      }
    }
    return Pattern.compile(out.toString(), Pattern.DOTALL);
  }
}
