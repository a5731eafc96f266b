package dev.prefixd.server.files;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.ibm.icu.text.UnicodeSet;
import com.ibm.icu.util.LocaleData;
import com.ibm.icu.util.ULocale;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Notices Central European, Turkish and Baltic text that is being read as Windows-1252. Those code
 * pages put letters where it has letters, so "Třebíč" comes out as "Tøebíè". What gives it away is
 * that no Western language spells like that, while one of theirs has every letter. The alphabets
 * are ICU's. Its charset detector is of no use here, because it needs running prose.
 */
final class LatinCodePages {
  private record Language(String codePage, UnicodeSet alphabet) {
    Language(String codePage, String... locales) {
      this(codePage, alphabetOf(locales));
    }
  }

  private static final String WESTERN = WesternText.CHARSET.name();

  /** Enough for any file to show its language, and a bound on the time that this takes. */
  private static final int MAX_WORDS = 20_000;

  /** Places where the Western languages hardly ever put these letters, but the others do. */
  private static final Pattern MISPLACED =
      Pattern.compile(
          "^è\\p{L}|è[aeiouáéíý]|[ìù]\\p{L}|õ(?!e)|û$|ø[eiíáì]|iæ$|\\p{L}º\\p{L}|^[ºª]\\p{L}|[ðþý]");

  private final List<UnicodeSet> western =
      Stream.of("fr", "de", "es", "pt", "it", "nl", "ca", "da", "no", "sv", "fi", "ga", "af", "sq")
          .map(LatinCodePages::alphabetOf)
          .toList();

  /** Western languages that do put their letters in those places. */
  private final List<Language> exceptions =
      Stream.of("is", "fo", "et", "gd", "da").map(name -> new Language(WESTERN, name)).toList();

  private final List<Language> others =
      List.of(
          new Language("windows-1250", "cs", "sk"),
          new Language("windows-1250", "hu"),
          new Language("windows-1250", "hr", "sl"),
          new Language("windows-1250", "pl"),
          // The code page predates the letters with a comma below, and has cedillas for them.
          new Language("windows-1250", alphabetOf("ro").addAll("şţ")),
          new Language("windows-1254", alphabetOf("tr").addAll("âîû")),
          new Language("windows-1257", "lt"),
          new Language("windows-1257", "lv"));

  private final Multiset<Character> letters = HashMultiset.create();
  private final Multiset<Character> inOddWords = HashMultiset.create();
  private int words;
  private String example = "";

  /** Takes a word that has a character past ASCII. */
  void add(String word) {
    if (words++ >= MAX_WORDS) {
      return;
    }
    String lower = word.toLowerCase(Locale.ROOT);
    StringBuilder accents = new StringBuilder();
    lower.chars().filter(LatinCodePages::isAccented).forEach(accents::appendCodePoint);
    boolean odd =
        MISPLACED.matcher(lower).find()
            || western.stream().noneMatch(alphabet -> alphabet.containsAll(accents.toString()));
    for (int i = 0; i < word.length(); i++) {
      char c = word.charAt(i);
      if (isAccented(c)) {
        letters.add(c);
        inOddWords.add(c, odd ? 1 : 0);
      }
    }
    if (odd && example.isEmpty()) {
      example = word;
    }
  }

  /** Throws if another code page explains the words much better. */
  void check() throws IOException {
    // A single letter fits many alphabets by chance.
    boolean isException =
        letters.elementSet().stream().map(Character::toLowerCase).distinct().count() > 1
            && exceptions.stream().anyMatch(one -> fit(one) > 0.97);
    if (example.isEmpty() || isException) {
      return;
    }
    for (Language language : others) {
      if (fit(language) >= 0.9 && oddShareOfChangedLetters(language) >= 0.2) {
        throw new IOException(
            ("it is not UTF-8, and seems not to be Western; pass --encoding %s to read %s, or"
                    + " --encoding %s to read %s")
                .formatted(
                    language.codePage,
                    Cells.quote(reread(example, language)),
                    WESTERN,
                    Cells.quote(example)));
      }
    }
  }

  /** The share of the letters that, read in a language's code page, are in its alphabet. */
  private double fit(Language language) {
    double fitting = 0;
    for (char letter : letters.elementSet()) {
      char read = reread(String.valueOf(letter), language).charAt(0);
      boolean known =
          language.alphabet.contains(read)
              || language.alphabet.contains(Character.toLowerCase(read));
      fitting += known ? letters.count(letter) : 0;
    }
    return fitting / letters.size();
  }

  private double oddShareOfChangedLetters(Language language) {
    double changed = 0;
    double odd = 0;
    for (char letter : letters.elementSet()) {
      if (reread(String.valueOf(letter), language).charAt(0) != letter) {
        changed += letters.count(letter);
        odd += inOddWords.count(letter);
      }
    }
    return changed == 0 ? 0 : odd / changed;
  }

  private static boolean isAccented(int c) {
    return c >= 0x80 && Character.isLetter(c);
  }

  private static String reread(String text, Language language) {
    return new String(text.getBytes(WesternText.CHARSET), Charset.forName(language.codePage));
  }

  private static UnicodeSet alphabetOf(String... locales) {
    UnicodeSet alphabet = new UnicodeSet();
    for (String locale : locales) {
      alphabet.addAll(LocaleData.getExemplarSet(new ULocale(locale), 0));
    }
    return alphabet;
  }
}
