package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.ConsolePage.put;
import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;

/** The console's list, options and details. */
@EnumSource(Engine.class)
class ConsoleIT extends InEachBrowser {
  private static final String CITIES =
      """
      [{term: Zürich, weight: 430000, tags: [CH]},
       {term: Paris, id: FR, weight: 9, tags: [FR], fields: {country: France},
        location: {latitude: 48.9, longitude: 2.4}},
       {term: Paris, id: US, weight: 8, tags: ['Texas, US'], fields: {country: 'United States'},
        location: {latitude: 33.7, longitude: -95.6}},
       {term: Panamá, weight: 7}, {term: Parma, weight: 6, tags: [IT]}]
      """;

  @AutoClose private TestGateway gateway;
  private ConsolePage page;

  @BeforeEach
  void start() throws IOException {
    gateway = new TestGateway(options -> {});
    page = new ConsolePage(browser);
  }

  private JsonObject post(String path, String request) throws Exception {
    return ok(gateway.post(path, json(request).toString()));
  }

  private void openCities() throws Exception {
    post(DATA + "Put", "{entries: " + CITIES + "}");
    browser.open(gateway.uri("/").toString());
    browser.awaitTerms("Zürich", "Paris", "Paris", "Panamá", "Parma");
  }

  @Test
  void showsWeightsTagsEditsLatencyAndSize() throws Exception {
    openCities();
    browser.type("zurihc");

    eventually(
        () ->
            assertThat(browser.texts("[part=term], [part=description] > *"))
                .containsExactly("Zürich", "1 edit", "CH", "430,000"));
    assertThat(browser.find("#latency").getText())
        .matches("1 suggestion · [\\d.]+ ms in the server · [\\d.]+ ms round trip");
    assertThat(browser.find("#size").getText()).matches("5 entries · [\\d.]+ (KiB|bytes) · .*");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theOptionsChangeTheQuery() throws Exception {
    openCities();
    browser.find("[name=fuzzy]").click();
    browser.type("pari");
    browser.awaitTerms("Paris", "Paris");

    browser.find("[name=distinct]").click();
    browser.awaitTerms("Paris");
    browser.find("[name=pattern]").click();
    browser.type(Keys.ESCAPE, "p*ma");
    browser.awaitTerms("Panamá", "Parma");
    page.set("tags", "IT");
    browser.awaitTerms("Parma");
    page.set("limit", "5000");
    page.awaitText("#error", "limit");
  }

  @Test
  void anOptionIsReadAsItIsWrittenOrSaidToBeLeftOut() throws Exception {
    openCities();
    page.set("anyTags", "IT, \"Texas, US\"");
    browser.awaitTerms("Paris", "Parma");
    page.set("boosts", "IT = 1e3, \"Texas, US\"=2");
    browser.awaitTerms("Parma", "Paris");
    assertThat(browser.find("#problems").getText()).isEmpty();

    Map<String, String> causes =
        Map.of(
            "IT:100", "write each as tag=1000",
            "IT=1,000", "no comma in the number",
            "IT=1.5.0", "“1.5.0” is not a number",
            "\"IT=2", "a quote is not closed");
    causes.forEach(
        (boost, cause) -> {
          page.set("boosts", boost);
          page.awaitText("#problems", "Boost tags is left out", cause);
          assertThat(browser.find("#snippet").getText()).doesNotContain("boosts");
        });
    page.set("limit", "1,0");
    page.awaitText("#problems", "Limit is left out");
  }

  @Test
  void theListAndTheSelectedEntryFollowWritesAndTheKeyboardKeepsItsPlace() throws Exception {
    openCities();
    browser.type(Keys.UP, Keys.ENTER, Keys.UP);
    page.awaitText("#entry", "Parma");

    post(DATA + "Put", "{entries: [{term: Parma, weight: 777777, tags: [IT]}]}");
    browser.awaitTerms("Parma", "Zürich", "Paris", "Paris", "Panamá");
    page.awaitText("#entry", "777777");
    assertThat(browser.texts("[aria-selected=true] [part=term]")).containsExactly("Panamá");

    post(DATA + "Delete", "{keys: [{term: Parma}]}");
    eventually(() -> assertThat(browser.find("#entry").isDisplayed()).isFalse());
  }

  @Test
  void aRelevanceIndexHasItsOwnOptionsAndShowsScoresAndFields() throws Exception {
    post(
        INDEXES + "CreateIndex",
        "{name: places, matching: MATCHING_RELEVANCE, searchFields: [country]}");
    post(DATA + "Put", "{index: places, entries: " + CITIES + "}");
    openCities();
    assertThat(page.options()).contains("fuzzy", "ranking").doesNotContain("allWords", "location");
    browser.find("[name=ranking]").sendKeys("S");

    browser.find("option[value=places]").click();
    assertThat(page.options()).contains("allWords", "location").doesNotContain("fuzzy", "ranking");
    browser.type("paris united");
    eventually(
        () ->
            assertThat(browser.texts("[part=field] mark, [part=flaw]"))
                .startsWith("United", "1 word missing"));
    assertThat(browser.texts("[part~=score]").get(0)).matches("score -?\\d+\\.\\d\\d");
    browser.find("[name=allWords]").click();
    browser.awaitTerms("Paris");

    browser.type(Keys.ESCAPE, "paris");
    page.set("location", "48, 2");
    page.set("radiusKm", "500");
    eventually(
        () ->
            assertThat(browser.texts("[part=fields]"))
                .singleElement()
                .asString()
                .matches("France · 104.km"));
    eventually(
        () -> {
          page.select(0);
          assertThat(browser.find("#entry").getText()).contains("Score", "48.9, 2.4", "France");
        });
  }

  @Test
  void onAPhoneTermsHaveRoomAndDetailsOpenInSight() throws Exception {
    browser.devTools(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 320, "height", 640, "deviceScaleFactor", 1, "mobile", false));
    try {
      for (int i = 0; i < 10; i++) {
        put(gateway, "default", i + " a long term".repeat(20), "a-long-tag".repeat(20));
      }
      browser.open(gateway.uri("/").toString());
      eventually(() -> page.select(3));

      browser.awaitScript("document.documentElement.scrollWidth <= 320", true);
      var name = browser.inBox("[part=name]").get(3).getRect();
      assertThat(name.width).isGreaterThan(240);
      assertThat(name.height).as("two lines").isBetween(40, 50);
      browser.awaitScript(
          """
          box.shadowRoot.querySelector('[aria-selected=true]').getBoundingClientRect().bottom
            <= entry.getBoundingClientRect().top && entry.getBoundingClientRect().bottom <= 640
          """,
          true);
    } finally {
      browser.devTools("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void anEmptyServerSaysSoAndThenShowsItsDataAsText() throws Exception {
    browser.open(gateway.uri("/").toString());
    page.awaitText("#empty", "prefixd import");

    put(gateway, "default", MARKUP, MARKUP);
    browser.awaitTerms(MARKUP);
    page.select(0);

    assertThat(browser.find("#empty").isDisplayed()).isFalse();
    assertThat(browser.texts("[part=tag], [part=field]")).containsExactly(MARKUP, MARKUP);
    assertThat(browser.find("#entry").getText().lines().filter(MARKUP::equals))
        .as("the term, the tag, the alias, the payload and the field")
        .hasSize(5);
    assertThat(browser.script("return window.ran")).isNull();
    assertThat(browser.errors()).isEmpty();
  }
}
