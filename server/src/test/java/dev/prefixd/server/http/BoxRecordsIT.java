package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.ok;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The search box on records: their fields, pictures and places, and several indexes at once. */
@EnumSource(Engine.class)
class BoxRecordsIT extends BoxPage {
  private static final String SVG =
      "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'/>";

  @BeforeAll
  static void load() throws Exception {
    files.put("/photo.svg", SVG);
    ok(gateway.post(INDEXES + "CreateIndex", "{\"name\":\"goods\"}"));
    put(
        "goods",
        List.of(
            good("Parasol", 5, MARKUP, origin("localhost") + "/photo.svg"),
            good("Parka", 4, "Nordic", "/photo.svg"),
            good("Parrot", 3, "", "data:image/svg+xml," + SVG),
            good("Parsley", 2, "", " JavaScript:window.ran=true"),
            Map.of("term", "Party hat", "weight", 1)));

    String options =
        "{\"name\":\"shops\",\"matching\":\"MATCHING_RELEVANCE\",\"searchFields\":[\"town\"]}";
    ok(gateway.post(INDEXES + "CreateIndex", options));
    put(
        "shops",
        List.of(
            shop("Corner Bakery", "😀 Lisbon", 38.7, -9.1),
            shop("Harbour Bakery", "far away ".repeat(40) + "Oslo", 59.9, 10.7)));
  }

  private static Map<String, ?> good(String term, int weight, String brand, String photo) {
    return Map.of("term", term, "weight", weight, "fields", Map.of("brand", brand, "photo", photo));
  }

  private static Map<String, ?> shop(String term, String town, double north, double east) {
    var location = Map.of("latitude", north, "longitude", east);
    return Map.of("term", term, "fields", Map.of("town", town), "location", location);
  }

  @Test
  void aFieldIsTextAndAPictureComesFromTheWebAlone() {
    open("<prefixd-box index='goods' fields='brand,constructor' image='photo'></prefixd-box>");
    typeAndSettle("par");

    assertThat(browser.texts("[part=fields]")).containsExactly(MARKUP, "Nordic");
    String photo = origin("localhost") + "/photo.svg 9";
    browser.awaitScript(
        "[...box.shadowRoot.querySelectorAll('img')].map((it) => `${it.src} ${it.naturalWidth}`)",
        List.of(photo, photo));
    assertThat(browser.inBox("[part=picture]")).hasSize(5);
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void sectionsAreOneListWithTitles() {
    open(
        """
        <prefixd-box limit="2">
          <prefixd-section index="cities" label="Cities"></prefixd-section>
          <prefixd-section index="default" label="Empty"></prefixd-section>
          <prefixd-section index="goods" label="Goods" limit="1"></prefixd-section>
        </prefixd-box>
        """);
    typeAndSettle("par");

    assertThat(browser.texts("[part=title], [part=term]"))
        .containsExactly("Cities", "Paris", "Parma", "Goods", "Parasol");
    assertThat(browser.inBox("[role=group]"))
        .extracting(WebElement::getAccessibleName)
        .containsExactly("Cities", "Goods");

    browser.script("box.firstElementChild.index = 'missing'");
    eventually(
        () ->
            assertThat(browser.texts("[part=term], [part=message]"))
                .containsExactly("Parasol", "Search is unavailable"));
    browser.type(Keys.UP, Keys.ENTER);
    assertThat(events("select").get(0).get("index").getAsString()).isEqualTo("goods");
  }

  @Test
  void showsWhatMatchedInAFieldAndSetsPartialMatchesApart() {
    open("<prefixd-box index='shops' fields='town'></prefixd-box>");
    typeAndSettle("bakery lisb");

    assertThat(browser.texts("[part=term], [part=divider]"))
        .containsExactly("Corner Bakery", "Partial matches", "Harbour Bakery");
    assertThat(browser.texts("[part=field] mark")).containsExactly("Lisb");
    browser.script("box.allWords = true");
    browser.awaitTerms("Corner Bakery");

    browser.script("box.select()");
    typeAndSettle("bakery oslo");
    assertThat(browser.texts("[part=field]").get(0)).startsWith("…").endsWith("Oslo").hasSize(35);
  }

  @Test
  void nearRanksByDistanceAndShowsIt() {
    open("<prefixd-box index='shops' near='59.9, 10.8'></prefixd-box>");
    typeAndSettle("bakery");

    browser.awaitTerms("Harbour Bakery", "Corner Bakery");
    assertThat(browser.texts("[part=distance]").get(0)).matches("5[.,]6\\Wkm");
    browser.script("box.near = [38, -9]; box.nearRadius = 100");
    browser.awaitTerms("Corner Bakery");
    browser.script("box.near = '38'");
    eventually(() -> assertThat(events("error")).singleElement().asString().contains("longitude"));
  }
}
