package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.TagFilter;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users expect of the reads in entry order, by example. */
class SearchExamplesTest {
  @Test
  void sortsBothWaysWithATermBeforeThoseItStarts() {
    Examples index = Examples.of("carts", "care", "dog", "car", "cab", "cart");
    index.search("ca").containsExactly("cab", "car", "care", "cart", "carts");
    index.search(from("car", "", true)).containsExactly("carts", "cart", "care", "car");
    index.search("cb").isEmpty();
    index.search("cartsy").isEmpty();
    index.search(SearchQuery.of(Match.whole("CART"))).containsExactly("cart");
  }

  @Test
  void ordersByCodePointAndNotByUtf16Unit() {
    Examples index =
        Examples.of(Examples.EXACT, "𝄞", "\uFFFD", "🦊a", "🦋", "z", "Z", "\0", "z\0", "$");
    index.search("").containsExactly("\0", "$", "Z", "z", "z\0", "\uFFFD", "𝄞", "🦊a", "🦋");
    index.search("🦊").containsExactly("🦊a");
    Examples.of("résumé", "Resume", "resume", "Résumés")
        .search("res")
        .containsExactly("Resume", "resume", "résumé", "Résumés");
  }

  @Test
  void startsAtATextWhetherOrNotItIsATerm() {
    Examples index = Examples.of("pa", "pan", "pane", "pat", "q");
    index.search(from("p", "PAN", false)).containsExactly("pan", "pane", "pat");
    index.search(from("p", "pan", true)).containsExactly("pan", "pa");
    index.search(from("p", "pand", false)).containsExactly("pane", "pat");
    index.search(from("p", "pas", true)).containsExactly("pane", "pan", "pa");
    index.search(from("pan", "a", false)).containsExactly("pan", "pane");
    index.search(from("p", "pb", false)).isEmpty();
  }

  /** A term, what must find it, and a neighbour which that must not find. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "İzmir | izm | Uzma",
        "Iğdır | ığdi | Iglo",
        "ılık | ILI | ilham",
        "ΟΔΥΣΣΕΑΣ | ΟΔΥΣ | ΟΔΟΣ",
        "λόγος | ΛΟΓΟΣ | λόγοι",
        "Ἑλλάς | ελλ | ελιά",
        "Gießen | giess | Giesel",
        "Gießen | gies | Gieren",
        "Strasse | straß | Strasbourg",
        "ﬂower | flo | fjord",
        "Œuvre | oeu | Ouvert",
        "Þórshöfn | thors | Torshavn",
        "Łódź | lodz | Lodi",
        "Đà Nẵng | da nan | Danan",
        "Ｔｏｋｙｏ | tok | Toyama",
        "하늘 | ㅎ | 가을",
        "하늘 | 한 | 하루",
        "달걀 | 닭 | 달력",
        "사과 | 사고 | 사구",
        "값 | 갑 | 감",
        "มือ | มื | มีด",
        "ข้าว | ข้ | ข่าว",
        "किताब | कि | कुत्ता",
        "কোন | কো | কেন",
        "はし | はし | ばし",
        "ばら | ば | はら",
        "パン | ﾊﾟ | バン",
        "ｶﾞｽ | ガ | ｶｽ",
        "иод | ио | йод",
        "йод | и\u0306 | иод",
        "ёж | еж | уж",
        "re\u0302ve | rêv | rive",
        "Huế | hue\u0302 | Hua",
        "naïve | nai | nave",
        "שָׁלוֹם | שלו | שלג",
        "كِتَاب | كتا | كتب",
        "أحمد | أح | احمد",
        "l'été | l’e | lete",
        "O’Hara | o'h | Ohara",
        "Hawaiʻi | hawai´ | Hawaii",
        "Baden-Baden | baden b | Badenbach",
        "New Delhi | new–d | Newdale",
        "❤\uFE0F you | ❤ y | ❤\uFE0Fyou"
      })
  void findsATermHoweverItIsTyped(String term, String typed, String neighbour) {
    Examples index = Examples.of(term, neighbour);
    index.search(typed).containsExactly(term);
    index.suggest(typed, 10).containsExactly(term);
  }

  @Test
  void aTrailingSpaceEndsTheWordOnlyInAFoldedIndex() {
    String[] terms = {"ice", "Ice-cream", "ice age", "iceberg", "ice."};
    for (String typed : List.of("ice ", "ice-", "ICE \t", "ice\u3000")) {
      Examples.of(terms).search(typed).containsExactly("ice", "ice age", "Ice-cream");
      Examples.of(terms).suggest(typed, 10).containsExactly("ice", "Ice-cream", "ice age");
    }
    Examples.of(Examples.EXACT, terms).search("ice ").containsExactly("ice age");
  }

  @Test
  void longTermsThatDifferOnlyAtTheEndStayApart() {
    for (int length : new int[] {31, 32, 50, 127, 128, 255, 256, 1_000}) {
      String stem = "ж".repeat(length);
      Examples index = Examples.of(stem + "1", stem + "2");
      index.search(stem + "2").containsExactly(stem + "2");
      index.suggest(stem + "2", 10).containsExactly(stem + "2");
    }
  }

  @Test
  void findsThePrefixesOfATextLongestFirst() {
    Examples routes = Examples.of(Examples.EXACT, "/", "/api", "/api/v1", "/api/v2", "/app");
    routes.prefixesOf("/api/v1/users").containsExactly("/api/v1", "/api", "/");
    routes.prefixesOf("/api").containsExactly("/api", "/");
    routes.prefixesOf("api").isEmpty();
    Examples.of("Fuß", "fuss", "Fu").prefixesOf("FUSSBALL").containsExactly("Fuß", "fuss", "Fu");
  }

  @Test
  void theCommonPrefixIsSpelledAsInTheFirstMatchAndCutsNoLetter() {
    assertThat(Examples.of("Übung", "ubuntu").commonPrefix("u")).isEqualTo("Übun");
    assertThat(Examples.of("Maße", "Mast").commonPrefix("m")).isEqualTo("Ma");
    assertThat(Examples.of("🦊", "🦋").commonPrefix("")).isEmpty();
    assertThat(Examples.of("яма", "ямб").commonPrefix("я")).isEqualTo("ям");
    assertThat(Examples.of("only").commonPrefix("o")).isEqualTo("only");
    assertThat(Examples.of("only").commonPrefix("x")).isEmpty();
  }

  private static SearchQuery from(String prefix, String startAt, boolean descending) {
    return new SearchQuery(Match.prefix(prefix), TagFilter.NONE, descending, startAt, null);
  }
}
