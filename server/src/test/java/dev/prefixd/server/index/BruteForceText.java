package dev.prefixd.server.index;

import com.ibm.icu.lang.UCharacter;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.text.Folding;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A text as docs/reference/relevance-rules.md splits it, by regular expressions. Those rules build
 * on the words of a word index, which {@link BruteForceKey} gives.
 */
final class BruteForceText {
  // Over a class for each code point: 0 and 1 for digits, U unspaced, M a mark or sign, L any
  // other.
  private static final Pattern WORD =
      Pattern.compile("((?:1[01]{0,2}(?:,[01]{3}(?![01]))+|[01]+)([.,][01]+)?)M*|((?:UM*)+)|[LM]+");
  private static final Pattern CHARACTER = Pattern.compile("UM*");

  enum Kind {
    LETTERS,
    NUMBER,
    PAIR,
    LONE,
    EMOJI
  }

  /** A word, a part or joined words. Its places run from {@code place} up to {@code next}. */
  record Form(Kind kind, String text, String longhand, int place, int next, int start, int end) {
    List<String> spellings() {
      return Stream.of(text, longhand).distinct().toList();
    }
  }

  /** Words from {@code from} up to {@code to}. */
  record Joined(Form form, int from, int to) {}

  final List<Form> words = new ArrayList<>();
  final List<Form> parts = new ArrayList<>();
  final List<Joined> joins = new ArrayList<>();
  int places;

  private final String source;
  private final BruteForceKey key;

  BruteForceText(String source) {
    this.source = source;
    key = new BruteForceKey(source);
    String classes =
        IntStream.range(0, key.length()).mapToObj(this::classAt).collect(Collectors.joining());
    for (MatchResult word : WORD.matcher(classes).results().toList()) {
      if (word.group(1) != null) {
        addNumber(word);
      } else if (word.group(3) != null) {
        addUnspaced(word);
      } else {
        addLetters(word.start(), word.end());
      }
    }
    for (int from = 0; from < words.size(); from++) {
      addJoins(from);
    }
  }

  Span span(int start, int end) {
    return key.source(start, end);
  }

  /** The span of a form's first so many letters. */
  Span spanOfStart(Form form, int letters, boolean longhand) {
    int end = form.start;
    while (end < form.end
        && (form.kind == Kind.NUMBER || length(spell(form.start, end, longhand)) < letters)) {
      end++;
    }
    return span(form.start, end);
  }

  static int length(String text) {
    return text.codePointCount(0, text.length());
  }

  private void addNumber(MatchResult word) {
    int point = word.group(2) == null ? word.end(1) : word.start(2);
    String longhand =
        spell(word.start(), point, false)
            + (word.group(2) == null ? "" : "." + spell(point, word.end(1), false));
    String text = longhand.replaceFirst("^0+(?=\\d)", "");
    words.add(new Form(Kind.NUMBER, text, longhand, places, ++places, word.start(), word.end(1)));
  }

  private void addUnspaced(MatchResult run) {
    List<MatchResult> all = CHARACTER.matcher(run.group()).results().toList();
    int last = all.size() - 1;
    for (int i = 0; i < Math.max(1, last); i++) {
      int start = run.start() + all.get(i).start();
      int end = run.start() + all.get(Math.min(i + 1, last)).end();
      words.add(
          form(
              last == 0 ? Kind.LONE : Kind.PAIR,
              places + i,
              places + i + (i + 1 == last ? 2 : 1),
              start,
              end));
    }
    if (last > 0) {
      parts.add(
          form(
              Kind.LONE,
              places + last,
              places + last + 1,
              run.start() + all.get(last).start(),
              run.end()));
    }
    places += all.size();
  }

  private void addLetters(int start, int end) {
    int[] bounds =
        IntStream.concat(
                IntStream.range(start, end)
                    .filter(at -> at == start || key.startsPart(at))
                    .limit(32),
                IntStream.of(end))
            .toArray();
    int count = bounds.length - 1;
    for (int i = 0; i < count && count > 1; i++) {
      parts.add(form(Kind.LETTERS, places + i, places + i + 1, bounds[i], bounds[i + 1]));
    }
    int first = key.codePointAt(start);
    boolean letter = UCharacter.isUAlphabetic(first) || classAt(start).equals("M");
    words.add(form(letter ? Kind.LETTERS : Kind.EMOJI, places, places + count, start, end));
    places += count;
  }

  private void addJoins(int from) {
    Kind kind = words.get(from).kind;
    if (from + 1 < words.size() && kind == words.get(from + 1).kind) {
      String digits = words.get(from).longhand + words.get(from + 1).longhand;
      if (kind == Kind.LETTERS) {
        join(from, from + 2, words.get(from).text + words.get(from + 1).text);
      } else if (kind == Kind.NUMBER && digits.matches("\\d{4,}")) {
        join(from, from + 2, digits);
      }
    }
    List<Form> singles =
        words.stream().skip(from).takeWhile(BruteForceText::isSingle).limit(32).toList();
    if (singles.size() > 2 && (from == 0 || !isSingle(words.get(from - 1)))) {
      join(
          from,
          from + singles.size(),
          singles.stream().map(Form::text).collect(Collectors.joining()));
    }
  }

  private static boolean isSingle(Form word) {
    return word.kind == Kind.LETTERS && length(word.text) == 1;
  }

  private void join(int from, int to, String text) {
    Form first = words.get(from);
    Form last = words.get(to - 1);
    joins.add(
        new Joined(
            new Form(first.kind, text, text, first.place, last.next, first.start, last.end),
            from,
            to));
  }

  private Form form(Kind kind, int place, int next, int start, int end) {
    return new Form(
        kind, spell(start, end, false), spell(start, end, true), place, next, start, end);
  }

  private String spell(int start, int end, boolean longhand) {
    StringBuilder text = new StringBuilder();
    for (int at = start; at < end; at++) {
      if (key.codePointAt(at) != ' ') {
        text.appendCodePoint(key.codePointAt(at));
        String letter =
            Normalizer.normalize(sourceAt(at), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
        text.append(
            !longhand
                ? ""
                : letter.startsWith("å") ? "a" : letter.matches("(?s)[äöüø].*") ? "e" : "");
      }
    }
    return text.toString();
  }

  private String sourceAt(int at) {
    int start = key.source(at, at + 1).start();
    int end = key.source(at, at + 1).end();
    return source.substring(
        source.offsetByCodePoints(0, start), source.offsetByCodePoints(0, Math.max(start, end)));
  }

  private String classAt(int at) {
    int c = key.codePointAt(at);
    if (c == ' ') {
      String between = Folding.FOLDED.fragmentKey(sourceAt(at));
      return between.matches("[.,]") ? between : " ";
    }
    if (c >= '0' && c <= '9') {
      return c == '0' ? "0" : "1";
    }
    if (c == '+' || c == '#' || BruteForceKey.isMark(c)) {
      return "M";
    }
    return UCharacter.isLetter(c) && BruteForceKey.isOfUnspacedScript(c) ? "U" : "L";
  }
}
