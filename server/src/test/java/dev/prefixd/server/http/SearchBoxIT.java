package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.FREE_PORT;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpServer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The search box, in a page of another site that has a strict security policy. */
class SearchBoxIT {
  private static final String PAGE =
      """
      <!doctype html>
      <meta charset="utf-8">
      <link rel="icon" href="data:,">
      <meta http-equiv="Content-Security-Policy"
        content="default-src 'none'; img-src data:; script-src SERVER; connect-src SERVER">
      <form action="/found"><label>City <prefixd-box name="q"></prefixd-box></label></form>
      <button>elsewhere</button>
      <script src="SERVER/prefixd.js"></script>
      """;

  /** Records the box's events, and lets a test hold back the answer to each request. */
  private static final String OBSERVE =
      """
      window.box = document.querySelector('prefixd-box');
      window.events = [];
      for (const type of ['select', 'results', 'error']) {
        box.addEventListener(type, (event) => events.push({ type, ...event.detail }));
      }
      window.held = [];
      const fetchNow = fetch;
      window.fetch = async (...request) => {
        const response = await fetchNow(...request);
        const body = await response.json();
        if (window.holding) {
          await new Promise((release) => held.push({ request: request[1].body, release }));
        }
        return { ok: response.ok, headers: response.headers, json: () => body };
      };
      """;

  private static final String[] PAR = {"Paris", "Parma", "Pärnu"};

  @AutoClose private static Browser browser;
  @AutoClose private static TestGateway gateway;
  private static HttpServer site;

  @BeforeAll
  static void start() throws Exception {
    browser = Browser.start();
    site = HttpServer.create(FREE_PORT, 0);
    var settings = new HttpSettings(FREE_PORT, Set.of(origin("localhost")), Set.of());
    gateway = new TestGateway(options -> options.http(settings));
    byte[] page = PAGE.replace("SERVER", gateway.uri("").toString()).getBytes(UTF_8);
    site.createContext(
        "/",
        exchange -> {
          exchange.getResponseHeaders().set("Content-Type", "text/html");
          exchange.sendResponseHeaders(200, page.length);
          exchange.getResponseBody().write(page);
          exchange.close();
        });
    site.start();
    List<Map<String, ?>> entries =
        List.of(
            Map.of("term", "Paris", "weight", 4, "id", "FR", "tags", List.of("capital")),
            Map.of("term", "Parma", "weight", 3),
            Map.of("term", "Pärnu", "weight", 2),
            Map.of("term", "Perth", "weight", 1),
            Map.of("term", "東京"),
            Map.of("term", "Mumbai", "aliases", List.of("Bombay")),
            Map.of("term", "𠮷野 😀 market"),
            Map.of("term", MARKUP, "aliases", List.of("x" + MARKUP), "tags", List.of(MARKUP)));
    ok(gateway.post(INDEXES + "CreateIndex", "{\"name\":\"cities\",\"infix\":\"INFIX_WORDS\"}"));
    ok(
        gateway.post(
            DATA + "Put", new Gson().toJson(Map.of("index", "cities", "entries", entries))));
  }

  @BeforeEach
  void open() {
    open("localhost");
  }

  private static void open(String host) {
    browser.open(origin(host));
    browser.script(OBSERVE + "box.setAttribute('index', 'cities');");
  }

  @AfterAll
  static void stop() {
    if (site != null) {
      site.stop(0);
    }
  }

  @Test
  void isAComboboxThatTheKeyboardWorks() {
    WebElement input = browser.input();
    assertThat(input.getAriaRole()).isEqualTo("combobox");
    assertThat(input.getAccessibleName()).isEqualTo("City");
    assertThat(input.getDomAttribute("aria-expanded")).isEqualTo("false");

    typeAndSettle("par");
    assertThat(input.getDomAttribute("aria-expanded")).isEqualTo("true");
    assertThat(browser.texts("mark")).containsExactly("Par", "Par", "Pär");
    browser.type(Keys.UP);
    assertThat(activeOption()).isEqualTo("Pärnu");
    browser.type(Keys.DOWN);
    assertThat(activeOption()).isEqualTo("Paris");
    browser.type(Keys.ENTER);

    assertThat(input.getDomProperty("value")).isEqualTo("Paris");
    assertThat(input.getDomAttribute("aria-expanded")).isEqualTo("false");
    assertThat(events("select"))
        .singleElement()
        .extracting(event -> event.get("entry"))
        .isEqualTo(
            json("{term: Paris, id: FR, weight: 4, payload: '', tags: [capital], aliases: []}"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void escapeClosesAndThenClears() {
    typeAndSettle("par");

    browser.type(Keys.ESCAPE);
    assertThat(browser.texts("[role=option]")).isEmpty();
    browser.type(Keys.DOWN);
    browser.awaitTerms(PAR);
    browser.type(Keys.ESCAPE, Keys.ESCAPE);
    assertThat(browser.script("return box.value")).isEqualTo("");
  }

  @Test
  void aClickChoosesAndEnterAloneSubmitsTheForm() {
    typeAndSettle("par");
    browser.inBox("[role=option]").get(1).click();
    assertThat(events("select")).hasSize(1);

    browser.type(Keys.ENTER);
    eventually(() -> assertThat(browser.driver.getCurrentUrl()).endsWith("/found?q=Parma"));
  }

  @Test
  void highlightsCountCodePointsAndFollowTheAlias() {
    typeAndSettle("mar");
    assertThat(browser.texts("mark")).containsExactly("mar");

    browser.type(Keys.ESCAPE, Keys.ESCAPE);
    typeAndSettle("bomb");
    assertThat(browser.texts("[part=term]")).containsExactly("Mumbai");
    assertThat(browser.texts("[part=alias] mark")).containsExactly("Bomb");
  }

  @Test
  void anOlderAnswerNeverReplacesANewerOne() {
    browser.script("window.holding = true");
    browser.type("pe");
    eventually(() -> assertThat(browser.script("return held.length")).isEqualTo(2L));

    release("pe");
    browser.awaitTerms("Perth");
    release("p");
    assertThat(browser.texts("[part=term]")).containsExactly("Perth");
    assertThat(events("results")).hasSize(1);
  }

  @Test
  void aLateAnswerDoesNotOpenABoxThatWasLeft() {
    browser.script("window.holding = true");
    browser.type("p");
    eventually(() -> assertThat(browser.script("return held.length")).isEqualTo(1L));

    browser.find("button").click();
    release("p");
    assertThat(browser.texts("[role=option]")).isEmpty();
  }

  @Test
  void keysBelongToTheInputMethodWhileItComposes() {
    browser.input().click();
    browser.driver.executeCdpCommand(
        "Input.imeSetComposition", Map.of("text", "東", "selectionStart", 1, "selectionEnd", 1));
    browser.awaitTerms("東京");
    for (String key : List.of("ArrowDown", "Enter", "Escape")) {
      browser.driver.executeCdpCommand(
          "Input.dispatchKeyEvent", Map.of("type", "rawKeyDown", "key", key));
    }
    assertThat(events("select")).isEmpty();
    assertThat(browser.texts("[aria-selected=false]")).containsExactly("東京");

    browser.driver.executeCdpCommand("Input.insertText", Map.of("text", "東"));
    browser.type(Keys.DOWN, Keys.ENTER);
    assertThat(browser.script("return box.value")).isEqualTo("東京");
  }

  @Test
  void markupStaysText() {
    browser.script("box.describe = ({ entry }) => entry.tags.join()");
    typeAndSettle("x<");

    assertThat(browser.texts("[part=term], [part=alias], [part=description]"))
        .containsExactly(MARKUP, "x" + MARKUP, MARKUP);
    assertThat(browser.inBox("img")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void attributesShapeTheQueryAndVariablesTheLook() {
    browser.script(
        """
        box.setAttribute('fuzzy', '');
        box.setAttribute('tags', 'capital');
        box.style.setProperty('--prefixd-highlight', 'rgb(1, 2, 3)');
        """);
    typeAndSettle("prais");

    assertThat(browser.texts("[part=term]")).containsExactly("Paris");
    assertThat(browser.inBox("mark").get(0).getCssValue("color")).isEqualTo("rgba(1, 2, 3, 1)");
  }

  @Test
  void aSiteThatIsNotListedGetsNothingAndIsToldWhy() {
    open("127.0.0.1");
    browser.type("p");

    eventually(
        () -> assertThat(events("error")).singleElement().asString().contains("--http-origins"));
    assertThat(browser.texts("[role=option]")).isEmpty();
  }

  /** Types, and waits for the answer to the whole text. */
  private static void typeAndSettle(String text) {
    browser.type(text);
    eventually(
        () -> assertThat(browser.script("return events.at(-1)?.request?.prefix")).isEqualTo(text));
  }

  private static void release(String prefix) {
    browser.script(
        "held.find(({ request }) => JSON.parse(request).prefix === arguments[0]).release()",
        prefix);
  }

  private static String activeOption() {
    String id = browser.input().getDomAttribute("aria-activedescendant");
    return browser.texts("#" + id + "[aria-selected=true]").get(0);
  }

  private static List<JsonObject> events(String type) {
    String all = (String) browser.script("return JSON.stringify({ events })");
    return json(all).getAsJsonArray("events").asList().stream()
        .map(event -> event.getAsJsonObject())
        .filter(event -> event.get("type").getAsString().equals(type))
        .toList();
  }

  private static String origin(String host) {
    return "http://" + host + ":" + site.getAddress().getPort();
  }
}
