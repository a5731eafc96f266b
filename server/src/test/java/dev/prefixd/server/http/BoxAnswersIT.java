package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.access.AccessControl;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;

/** The search box when answers are late, fail, or no longer fit its settings. */
@EnumSource(Engine.class)
class BoxAnswersIT extends BoxPage {
  private static final String PAGE =
      "<button>elsewhere</button><prefixd-box index='cities'></prefixd-box>";

  @Test
  void anOlderAnswerNeverReplacesANewerOne() {
    open(PAGE);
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
    open(PAGE);
    browser.script("window.holding = true");
    browser.type("p");
    eventually(() -> assertThat(browser.script("return held.length")).isEqualTo(1L));

    browser.find("button").click();
    release("p");
    assertThat(browser.texts("[role=option]")).isEmpty();
  }

  @Test
  void noSuggestionForAnEarlierTextCanBeChosen() {
    open(PAGE);
    typeAndSettle("par");
    browser.type(Keys.DOWN);
    browser.script("window.holding = true; box.select()");
    browser.type("berlin");

    awaitMessage("Searching…");
    assertThat(browser.texts("[aria-busy=true] [part=term]")).containsExactly(PAR);
    browser.script("box.shadowRoot.querySelector('[role=option]').click()");
    browser.type(Keys.DOWN, Keys.ENTER);
    assertThat(events("select")).isEmpty();
    assertThat(events("search")).singleElement().asString().contains("berlin");
  }

  @Test
  void anArrowThatCameEarlyMovesInTheListThatItWasMeantFor() {
    open(PAGE);
    typeAndSettle("zz");
    awaitMessage("No matches");
    browser.script("window.holding = true; box.select()");
    browser.type("be", Keys.DOWN);
    awaitMessage("Searching…");

    release("b");
    assertThat(browser.texts("[aria-selected=true], [part=message]")).containsExactly("Searching…");
    release("be");
    assertThat(browser.texts("[aria-selected=true], [part=message]")).containsExactly("Berlin");
  }

  @Test
  void anOpenListFollowsTheSettings() {
    open(PAGE);
    typeAndSettle("par");

    browser.script("box.tags = ['capital']");
    browser.awaitTerms("Paris");
    browser.script("box.tags = null; box.query = { notTags: ['capital'] }");
    browser.awaitTerms("Parma", "Pärnu");
    browser.script("window.holding = true; box.token = 'another'");
    browser.awaitTerms();
  }

  @Test
  void refreshKeepsTheKeyboardsPlace() {
    open(PAGE);
    typeAndSettle("par");
    browser.type(Keys.DOWN, Keys.DOWN);

    browser.script("events.length = 0; box.refresh()");
    browser.awaitScript("events.length", 1L);
    assertThat(browser.texts("[aria-selected=true]")).containsExactly("Parma");
  }

  @Test
  void aListThatWasOpenedWithoutTheFocusCloses() {
    open(PAGE);
    browser.script("box.value = 'par'; box.refresh()");
    browser.awaitTerms(PAR);
    browser.find("button").click();
    browser.awaitTerms();

    browser.script("box.refresh()");
    browser.awaitTerms(PAR);
    browser.find("button").sendKeys(Keys.ESCAPE);
    browser.awaitTerms();
  }

  @Test
  void pastTheRateItSaysSoAndTriesAgainByItself(@TempDir Path folder) throws Exception {
    Path file = Files.writeString(folder.resolve("tokens"), "page-0123456789ab suggest rate=1");
    var tokens = AccessControl.withTokens(file);
    try (var limited = new TestGateway(it -> it.http(listingTheSite(0)).accessControl(tokens))) {
      open("<prefixd-box token='page-0123456789ab' server='" + limited.uri("") + "'>");
      browser.script(
          """
          box.addEventListener('error', () => {
            window.said = box.shadowRoot.querySelector('[part=message]').textContent;
          });
          box.value = 'p';
          for (let i = 0; i < 5; i++) box.refresh();
          """);

      browser.awaitScript("window.said", "Search is busy");
      awaitMessage("No matches");
    }
  }

  @Test
  void withoutAServerItSaysSoAndOffersToTryAgain() {
    open(PAGE);
    browser.script(
        """
        window.online = fetch;
        window.fetch = () => Promise.reject(new TypeError('offline'));
        // Leaves trying again to the button.
        window.setTimeout = () => 0;
        """);
    browser.type("p");
    awaitMessage("Search is unavailable");
    assertThat(browser.texts("[role=status]")).containsExactly("Search is unavailable");

    browser.script("window.fetch = online");
    browser.inBox("[part=retry]").get(0).click();
    browser.awaitTerms("Paris", "Parma", "Pärnu", "Perth");
    assertThat(browser.texts("[part=message], [part=retry]")).isEmpty();
  }

  private void awaitMessage(String message) {
    eventually(() -> assertThat(browser.texts("[part=message]")).containsExactly(message));
  }
}
