package dev.prefixd.server.files.input;

import com.google.common.base.CharMatcher;
import com.ibm.icu.text.UnicodeSet;
import com.ibm.icu.util.LocaleData;
import com.ibm.icu.util.ULocale;
import dev.prefixd.server.files.rows.CellText;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Refuses text that is being read as Windows-1252 and is not. ICU's and Mozilla's detectors need
 * running prose: they pass most lists of Baltic names, and many Central European ones.
 */
final class WesternText {
  static final Charset CHARSET = Charset.forName("windows-1252");

  private static final int MAX_WORDS = 20_000;
  private static final CharMatcher ACCENT =
      CharMatcher.ascii().negate().and(CharMatcher.forPredicate(Character::isLetter));
  private static final Pattern WORD =
      Pattern.compile("(?<![a-zA-Z])[a-zA-Z]*+\\P{ASCII}[\\p{L}\\P{ASCII}]*+");
  private static final Pattern UTF8 =
      Pattern.compile("â€|[ÂÃÄÅÐÑ][¡-¿€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]");

  /** Most code pages' letters come out as symbols or capitals inside words, or runs of accents. */
  private static final Pattern GARBLED =
      Pattern.compile(
          "(?<=\\p{L})[^\\p{ASCII}\\p{L}’‘´–—·•…×\u00A0\u00AD](?=\\p{L})|(?<=\\p{Ll})[\\p{Lu}&&\\P{ASCII}]"
              + "|(?<=[^\\x00-\\xA0]{2}([^\\x00-\\xA0]))(?!\\1)\\P{ASCII}");

  /** Its neighbours' come out as letters, where Western languages hardly ever put them. */
  private static final Pattern MISPLACED =
      Pattern.compile(
          "^è\\p{L}|è[aeiouáéíý]|[ìù]\\p{L}|õ(?!e)|û$|ø[eiíáì]|iæ$|\\p{L}º\\p{L}|^[ºª]\\p{L}|[ðþý]");

  private static final String WESTERN = "fr de es pt it nl ca da no sv fi ga af sq";

  /** Western languages that do put their letters in those places. */
  private static final String EXCEPTIONS = "is fo et gd da";

  /** Each is a code page and a language, which may have a sister. */
  private static final String NEIGHBORS =
      "1250+cs+sk 1250+hu 1250+hr+sl 1250+pl 1250+ro 1254+tr 1257+lt 1257+lv";

  private final List<String> words = new ArrayList<>();
  private long pastAscii;
  private long garbled;

  /** Takes the next stretch of the file, which is empty at its end. */
  void check(String text) throws IOException {
    for (Matcher found = WORD.matcher(text); found.find(); ) {
      String word = found.group();
      if (UTF8.matcher(word).find()) {
        throw new IOException(
            "it mixes UTF-8 with another encoding, as in %s; save it in one, or pass --encoding"
                .formatted(CellText.quote(word)));
      }
      pastAscii += TextDecoder.pastAscii(word);
      garbled += GARBLED.matcher(word).results().count();
      if (words.size() < MAX_WORDS) {
        words.add(word);
      }
    }
    String neighbor = text.isEmpty() ? neighbor() : "";
    if (garbled * 10 > pastAscii || !neighbor.isEmpty()) {
      throw new IOException(
          "it is not UTF-8, and as Windows-1252 it would have %s; name its encoding, as with --encoding %s"
              .formatted(
                  CellText.list(words.stream().limit(3).toList()),
                  neighbor.isEmpty() ? "windows-1251, MacRoman or Shift_JIS" : neighbor));
    }
  }

  String note() {
    return "it is not UTF-8, so it was read as Windows-1252; if %s looks wrong, pass --encoding"
        .formatted(CellText.list(words.stream().limit(1).toList()));
  }

  /** The code page in which one language has the letters that no Western one explains, or "". */
  private String neighbor() {
    List<UnicodeSet> western = Stream.of(WESTERN.split(" ")).map(WesternText::alphabet).toList();
    StringBuilder all = new StringBuilder();
    StringBuilder odd = new StringBuilder();
    for (String word : words) {
      String lower = word.toLowerCase(Locale.ROOT);
      boolean fits =
          western.stream().anyMatch(letters -> letters.containsAll(ACCENT.retainFrom(lower)));
      all.append(ACCENT.retainFrom(word));
      odd.append(fits && !MISPLACED.matcher(lower).find() ? "" : ACCENT.retainFrom(word));
    }
    // A single letter fits many alphabets by chance.
    if (all.chars().map(Character::toLowerCase).distinct().count() > 1
        && Stream.of(EXCEPTIONS.split(" "))
            .anyMatch(one -> fit(all.toString(), alphabet(one)) > 0.97)) {
      return "";
    }
    for (String language : NEIGHBORS.split(" ", -1)) {
      Charset page = Charset.forName("windows-" + language.substring(0, 4));
      CharMatcher differs =
          CharMatcher.forPredicate(c -> reread(c.toString(), page).charAt(0) != c);
      if (differs.countIn(odd) * 5 >= Math.max(1, differs.countIn(all))
          && fit(reread(all.toString(), page), alphabet(language.substring(5))) >= 0.9) {
        return page.name();
      }
    }
    return "";
  }

  private static double fit(String letters, UnicodeSet alphabet) {
    return letters
        .chars()
        .map(c -> alphabet.contains(c) || alphabet.contains(Character.toLowerCase(c)) ? 1 : 0)
        .average()
        .orElse(0);
  }

  private static String reread(String text, Charset page) {
    return new String(text.getBytes(CHARSET), page);
  }

  /** ICU's, with Romanian's older cedillas and the circumflexes of Turkish loanwords. */
  private static UnicodeSet alphabet(String locales) {
    UnicodeSet letters =
        new UnicodeSet().addAll(locales.equals("ro") ? "şţ" : locales.equals("tr") ? "âîû" : "");
    for (String locale : locales.split("\\+", -1)) {
      letters.addAll(LocaleData.getExemplarSet(new ULocale(locale), 0));
    }
    return letters;
  }
}
