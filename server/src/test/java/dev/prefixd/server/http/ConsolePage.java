package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.Keys;

/** What a user does with the console. */
record ConsolePage(Browser browser) {
  /** Puts an entry whose tag, alias, payload and one field are {@code detail}. */
  static void put(TestGateway gateway, String index, String term, String detail, String... headers)
      throws Exception {
    var entry =
        Map.of(
            "term", term,
            "tags", List.of(detail),
            "aliases", List.of(detail),
            "fields", Map.of("note", detail),
            "payload", Base64.getEncoder().encodeToString(detail.getBytes(UTF_8)));
    var request = Map.of("index", index, "entries", List.of(entry));
    ok(gateway.post(DATA + "Put", new Gson().toJson(request), headers));
  }

  void signIn(String token) {
    eventually(() -> assertThat(browser.find("#token").isDisplayed()).isTrue());
    awaitNewPage(() -> browser.find("#token").sendKeys(token, Keys.ENTER));
  }

  void forgetToken() {
    awaitNewPage(() -> browser.find("#forget").click());
  }

  private void awaitNewPage(Runnable action) {
    browser.script("window.old = true");
    action.run();
    browser.awaitScript("!window.old && document.readyState", "complete");
  }

  /** Replaces the text of an option. */
  void set(String option, String text) {
    browser.find("[name=" + option + "]").clear();
    browser.find("[name=" + option + "]").sendKeys(text);
  }

  void select(int row) {
    browser.inBox("[role=option]").get(row).click();
  }

  String snippet(String language) {
    browser.find("[value=" + language + "]").click();
    return browser.find("#snippet").getDomProperty("textContent");
  }

  void awaitText(String selector, String... parts) {
    eventually(() -> assertThat(browser.find(selector).getText()).contains(parts));
  }

  /** The names of the options that are on show. */
  List<String> options() {
    String source =
        "return [...options.elements].filter((it) => it.checkVisibility()).map((it) => it.name)";
    return ((List<?>) browser.script(source)).stream().map(String.class::cast).toList();
  }
}
