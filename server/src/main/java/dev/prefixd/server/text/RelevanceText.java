package dev.prefixd.server.text;

import java.util.ArrayList;
import java.util.List;

/**
 * A text split into the words of a relevance index. They are those of a {@link WordText}, but
 * letters and digits part, a decimal number is one word, and a script without spaces is read as
 * overlapping pairs of characters.
 *
 * <p>A text is a row of <em>places</em>, and no two typed words may take the same one. A word has a
 * place for each of its parts, so "parseInvoice" has two. Positions are those of the key.
 */
public final class RelevanceText {
  /** The most places of a word, and the most single letters that join into one. */
  public static final int MAX_PARTS = 32;

  /** Shorter numbers do not join, or "1 1" would be eleven. */
  private static final int MIN_JOINED_DIGITS = 4;

  private static final int THOUSANDS_DIGITS = 3;

  public enum Kind {
    LETTERS,
    NUMBER,
    /** Two characters of a script without spaces, or one that stands alone. */
    UNSPACED,
    EMOJI
  }

  /** Something that a typed word may match, with its places and its positions. */
  public record Form(String text, int place, int places, int start, int end) {}

  /**
   * A word.
   *
   * @param longhand its text with ä ö ü å ø in two letters, or with a number's leading zeros
   */
  public record Word(Kind kind, Form form, String longhand) {
    public String text() {
      return form.text;
    }

    /** Whether it is one character of a script without spaces, and not a pair. */
    public boolean isLoneCharacter() {
      return kind == Kind.UNSPACED
          && form.text.codePoints().filter(c -> !FoldingRules.isMark(c)).count() == 1;
    }

    /** Its text, and its longhand if that differs. */
    public List<String> spellings() {
      return longhand.equals(form.text) ? List.of(longhand) : List.of(form.text, longhand);
    }
  }

  /**
   * The words from {@code from} up to {@code to}, written as one.
   *
   * @param joint where the second starts in the text
   */
  public record Join(String text, int joint, int from, int to) {}

  private final WordText key;
  private final List<Word> words = new ArrayList<>();
  private final List<Form> parts = new ArrayList<>(0);
  private int places;

  public RelevanceText(String text) {
    key = new WordText(text);
    for (int at = 0; at < key.length(); ) {
      if (key.codePointAt(at) == ' ') {
        at++;
      } else if (isDigit(at)) {
        at = readNumber(at);
      } else {
        at = isUnspaced(at) ? readUnspaced(at) : readLetters(at);
      }
    }
  }

  public List<Word> words() {
    return words;
  }

  /** The parts of the words that have several, and the last character of each unspaced run. */
  public List<Form> parts() {
    return parts;
  }

  public int places() {
    return places;
  }

  /** Each two neighbours of letters or of digits, and each longer run of single letters. */
  public List<Join> joins() {
    List<Join> joins = new ArrayList<>(words.size());
    for (int from = 0; from + 1 < words.size(); from++) {
      Kind kind = words.get(from).kind;
      if (kind == words.get(from + 1).kind && (kind == Kind.LETTERS || kind == Kind.NUMBER)) {
        String both = joinable(from) + joinable(from + 1);
        if (kind == Kind.LETTERS || (both.length() >= MIN_JOINED_DIGITS && both.indexOf('.') < 0)) {
          joins.add(new Join(both, joinable(from).length(), from, from + 2));
        }
      }
      if (isSingleLetter(from) && (from == 0 || !isSingleLetter(from - 1))) {
        addInitials(from, joins);
      }
    }
    return joins;
  }

  /** The form that some joined words make. */
  public Form formOf(Join join) {
    Form first = words.get(join.from).form;
    Form last = words.get(join.to - 1).form;
    return new Form(
        join.text, first.place, last.place + last.places - first.place, first.start, last.end);
  }

  /**
   * Where a typed start of a form ends. A number is never cut.
   *
   * @param longhand whether ä ö ü å ø each count as two of the typed letters
   */
  public int endOfStart(Form form, int letters, boolean longhand) {
    if (isDigit(form.start)) {
      return form.end;
    }
    int at = form.start;
    for (int left = letters; left > 0 && at < form.end; at++) {
      if (key.codePointAt(at) != ' ') {
        left -= longhand && key.secondLetterOfAnyAt(at) != 0 ? 2 : 1;
      }
    }
    return at;
  }

  /** See {@link Folding#sourceStart}. */
  public int sourceStart(int position) {
    return key.sourceStart(position);
  }

  /** See {@link Folding#sourceEnd}. */
  public int sourceEnd(int position) {
    return key.sourceEnd(position);
  }

  private void addInitials(int from, List<Join> joins) {
    StringBuilder letters = new StringBuilder();
    int to = from;
    for (; to < words.size() && to - from < MAX_PARTS && isSingleLetter(to); to++) {
      letters.append(words.get(to).text());
    }
    if (to - from > 2) {
      joins.add(new Join(letters.toString(), joinable(from).length(), from, to));
    }
  }

  private String joinable(int index) {
    Word word = words.get(index);
    return word.kind == Kind.NUMBER ? word.longhand : word.text();
  }

  private boolean isSingleLetter(int index) {
    Word word = words.get(index);
    return word.kind == Kind.LETTERS && word.form.end - word.form.start == 1;
  }

  private int readLetters(int start) {
    int first = places;
    int partStart = start;
    int end = start + 1;
    boolean inTwo = key.secondLetterOfAnyAt(start) != 0;
    for (; isInWord(end) && !isDigit(end) && !isUnspaced(end); end++) {
      inTwo |= key.secondLetterOfAnyAt(end) != 0;
      if (key.startsPart(end) && places - first < MAX_PARTS - 1) {
        parts.add(new Form(key.key(partStart, end), places++, 1, partStart, end));
        partStart = end;
      }
    }
    if (partStart > start) {
      parts.add(new Form(key.key(partStart, end), places, 1, partStart, end));
    }
    Form form = new Form(key.key(start, end), first, ++places - first, start, end);
    Kind kind = key.kindAt(start) == WordLetters.Kind.EMOJI ? Kind.EMOJI : Kind.LETTERS;
    words.add(new Word(kind, form, inTwo ? longhand(start, end) : form.text));
    return end;
  }

  private String longhand(int start, int end) {
    StringBuilder letters = new StringBuilder();
    for (int at = start; at < end; at++) {
      letters.appendCodePoint(key.codePointAt(at));
      if (key.secondLetterOfAnyAt(at) != 0) {
        letters.appendCodePoint(key.secondLetterOfAnyAt(at));
      }
    }
    return letters.toString();
  }

  private int readNumber(int start) {
    int end = endOfDigits(start);
    StringBuilder digits = new StringBuilder(key.key(start, end));
    boolean mayGroup = end - start <= THOUSANDS_DIGITS && digits.charAt(0) != '0';
    while (mayGroup
        && signBefore(end + 1) == ','
        && endOfDigits(end + 1) == end + 1 + THOUSANDS_DIGITS) {
      digits.append(key.key(end + 1, end + 1 + THOUSANDS_DIGITS));
      end += 1 + THOUSANDS_DIGITS;
    }
    int zeros = 0;
    while (zeros < digits.length() - 1 && digits.charAt(zeros) == '0') {
      zeros++;
    }
    if (signBefore(end + 1) == ',' || signBefore(end + 1) == '.') {
      int decimals = end + 1;
      end = endOfDigits(decimals);
      digits.append('.').append(key.key(decimals, end));
    }
    Form form = new Form(digits.substring(zeros), places++, 1, start, end);
    words.add(new Word(Kind.NUMBER, form, digits.toString()));
    return pastMarks(end);
  }

  /** The one separator between a digit here and the word before it; otherwise 0. */
  private int signBefore(int at) {
    return isDigit(at) && key.codePointAt(at - 1) == ' ' ? key.separatorAt(at - 1) : 0;
  }

  private int endOfDigits(int start) {
    int end = start;
    while (isDigit(end)) {
      end++;
    }
    return end;
  }

  /** Each pair has the place of its first character, and the last pair has both. */
  private int readUnspaced(int start) {
    int first = start;
    int second = pastMarks(first + 1);
    if (!isUnspaced(second)) {
      addUnspaced(first, second, 1);
      return second;
    }
    int end = pastMarks(second + 1);
    for (; isUnspaced(end); first = second, second = end, end = pastMarks(end + 1)) {
      addUnspaced(first, end, 1);
    }
    addUnspaced(first, end, 2);
    parts.add(new Form(key.key(second, end), places - 1, 1, second, end));
    return end;
  }

  private void addUnspaced(int start, int end, int ownPlaces) {
    Form form = new Form(key.key(start, end), places, ownPlaces, start, end);
    words.add(new Word(Kind.UNSPACED, form, form.text));
    places += ownPlaces;
  }

  /** Passes over marks, and over the + and # that close a word. */
  private int pastMarks(int from) {
    int at = from;
    while (isInWord(at)
        && (key.kindAt(at) == WordLetters.Kind.MARK
            || key.kindAt(at) == WordLetters.Kind.SEPARATOR)) {
      at++;
    }
    return at;
  }

  private boolean isInWord(int at) {
    return at < key.length() && key.codePointAt(at) != ' ';
  }

  private boolean isDigit(int at) {
    return isInWord(at) && key.kindAt(at) == WordLetters.Kind.DIGIT;
  }

  private boolean isUnspaced(int at) {
    return isInWord(at)
        && WordLetters.isUnspaced(key.codePointAt(at))
        && key.kindAt(at) == WordLetters.Kind.LETTER;
  }
}
