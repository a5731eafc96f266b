package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.TestGateway.json;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The search box's keys, list and script. */
@EnumSource(Engine.class)
class SearchBoxIT extends BoxPage {
  private static final String BOX = "<prefixd-box index='cities'></prefixd-box>";

  private void open() {
    open(
        """
        <button>elsewhere</button>
        <form action="/found">
          <label>City <prefixd-box index="cities" name="q"></prefixd-box></label>
        </form>
        """);
  }

  @Test
  void isAComboboxThatTheKeyboardWorks() {
    open();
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
            json(
                "{term: Paris, id: FR, weight: 4, payload: '', tags: [capital], aliases: [], fields: {}}"));
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void escapeClosesAndThenClears() {
    open();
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
    open();
    typeAndSettle("par");
    browser.inBox("[role=option]").get(1).click();
    assertThat(events("select")).hasSize(1);

    browser.type(Keys.ENTER);
    eventually(() -> assertThat(browser.driver.getCurrentUrl()).endsWith("/found?q=Parma"));
  }

  @Test
  void highlightsCountCodePointsAndFollowTheAlias() {
    open();
    typeAndSettle("mar");
    assertThat(browser.texts("mark")).containsExactly("mar");

    browser.type(Keys.ESCAPE, Keys.ESCAPE);
    typeAndSettle("bomb");
    assertThat(browser.texts("[part=term]")).containsExactly("Mumbai");
    assertThat(browser.texts("[part=alias] mark")).containsExactly("Bomb");
  }

  @Test
  void keysBelongToTheInputMethodWhileItComposes() {
    open();
    browser.input().click();
    browser.devTools(
        "Input.imeSetComposition", Map.of("text", "東", "selectionStart", 1, "selectionEnd", 1));
    browser.awaitTerms("東京");
    for (String key : List.of("ArrowDown", "Enter", "Escape")) {
      browser.devTools("Input.dispatchKeyEvent", Map.of("type", "rawKeyDown", "key", key));
    }
    assertThat(events("select")).isEmpty();
    assertThat(browser.texts("[aria-selected=false]")).containsExactly("東京");

    browser.devTools("Input.insertText", Map.of("text", "東"));
    browser.type(Keys.DOWN, Keys.ENTER);
    assertThat(browser.script("return box.value")).isEqualTo("東京");
  }

  @Test
  void markupStaysText() {
    open();
    browser.script("box.describe = ({ entry }) => entry.tags.join()");
    typeAndSettle("x<");

    assertThat(browser.texts("[part=term], [part=alias], [part=description]"))
        .containsExactly(MARKUP, "x" + MARKUP, MARKUP);
    assertThat(browser.inBox("img")).isEmpty();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void attributesShapeTheQueryAndVariablesTheLook() {
    open();
    browser.script(
        """
        box.setAttribute('fuzzy', '');
        box.setAttribute('tags', 'capital');
        box.style.setProperty('--prefixd-highlight', 'rgb(1, 2, 3)');
        """);
    typeAndSettle("prais");

    assertThat(browser.texts("[part=term]")).containsExactly("Paris");
    assertThat(browser.inBox("mark").get(0).getCssValue("color"))
        .matches("rgba?\\(1, 2, 3(, 1)?\\)");
  }

  @Test
  void aSiteThatIsNotListedGetsNothingAndIsToldWhy() {
    openOnly("127.0.0.1", SCRIPT + BOX);
    observe();
    browser.type("p");

    eventually(
        () -> assertThat(events("error")).singleElement().asString().contains("--http-origins"));
    assertThat(browser.texts("[role=option]")).isEmpty();
  }

  @Test
  void theScriptIsAlsoAModuleAndMayComeTwiceAndLate() {
    files.put(
        "/early.js",
        "Object.assign(document.querySelector('prefixd-box'), { value: 'pa', limit: 2 })");
    openOnly(
        "localhost",
        "<prefixd-box index='cities' server='SERVER'></prefixd-box><script src='/early.js'></script>"
            + "<script type='module' src='SERVER/prefixd.js'></script>"
            + "<script defer src='SERVER/prefixd.js'></script>");
    browser.script("document.querySelector('prefixd-box').refresh()");

    browser.awaitTerms("Paris", "Parma");
    assertThat(browser.script("return [typeof element, typeof PrefixdBox].join()"))
        .isEqualTo("undefined,undefined");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theLastListStaysWhileASyllableIsUnfinished() {
    open();
    browser.input().click();
    compose("t");
    compose("とう");
    browser.awaitTerms("東京");
    browser.script("window.holding = true");
    compose("とうk");
    release("とうk");

    assertThat(browser.texts("[part=term], [part=message]")).containsExactly("東京");
    browser.script("window.holding = false");
    browser.devTools("Input.insertText", Map.of("text", "とうk"));
    eventually(
        () ->
            assertThat(browser.texts("[part=term], [part=message]")).containsExactly("No matches"));
  }

  @Test
  void anEmptyBoxHasThePagesDirectionAndTextItsOwn() {
    open("<div dir='rtl'>" + BOX + "</div>");
    assertThat(browser.input().getCssValue("direction")).isEqualTo("rtl");
    browser.type("1");
    assertThat(browser.input().getCssValue("direction")).isEqualTo("rtl");
    browser.type("p");
    assertThat(browser.input().getCssValue("direction")).isEqualTo("ltr");
  }

  @Test
  void takesItsNameFromAnyKindOfLabel() {
    open(
        """
        <prefixd-box id="a" placeholder="Hint" aria-describedby="help"></prefixd-box>
        <label for="a">After</label><p id="help">Some help</p>
        """);
    awaitName("After");
    assertThat(browser.input().getDomAttribute("aria-description")).isEqualTo("Some help");
    browser.script("box.labels[0].textContent = 'Translated'");
    awaitName("Translated");
    browser.script("box.ariaLabel = 'Own'");
    awaitName("Own");
    browser.script("box.setAttribute('aria-labelledby', 'help')");
    awaitName("Some help");

    browser.find("label").click();
    browser.awaitScript("document.activeElement === box", true);
  }

  @Test
  void theListIsWholeInADialogOrAPanel() {
    open("<dialog><div>" + BOX + "</div></dialog>");
    browser.script(
        """
        box.parentNode.style.cssText = 'height: 3em; overflow: auto; transform: scale(1); zoom: 1.5';
        document.querySelector('dialog').showModal();
        """);
    typeAndSettle("p");
    awaitEveryRowInReach("below");

    browser.type(Keys.ESCAPE);
    assertThat(browser.find("dialog").isDisplayed()).isTrue();
    typeAndSettle("a");
    click(2);
    assertThat(browser.script("return box.value")).isEqualTo("Pärnu");
  }

  @Test
  void theListOpensUpwardsFromABottomBarAndFollowsIt() {
    open(BOX);
    browser.script("box.style.cssText = 'position: fixed; inset: auto 0 0; overflow: hidden'");
    typeAndSettle("p");
    awaitEveryRowInReach("above");

    browser.script("box.style.inset = '0 0 auto'");
    awaitEveryRowInReach("below");
    browser.script("box.style.top = '-4em'");
    browser.awaitTerms();
  }

  @Test
  void theListForANewTextStartsAtItsTop() {
    open(BOX);
    browser.script("box.style.setProperty('--prefixd-max-height', '3em')");
    typeAndSettle("p");
    browser.type(Keys.UP);
    String scrolled = "box.shadowRoot.querySelector('[part=popup]').scrollTop > 0";
    browser.awaitScript(scrolled, true);

    typeAndSettle("a");
    browser.awaitScript(scrolled, false);
  }

  private void awaitEveryRowInReach(String side) {
    browser.awaitScript(
        """
        [...box.shadowRoot.querySelectorAll('[role=option]')].map((row) => {
          const { y, height } = row.getBoundingClientRect();
          const { x } = box.getBoundingClientRect();
          const seen = row.contains(box.shadowRoot.elementFromPoint(x + 20, y + height - 2));
          return seen && (y < box.getBoundingClientRect().y ? 'above' : 'below');
        })
        """,
        List.of(side, side, side, side));
  }

  private void awaitName(String name) {
    eventually(() -> assertThat(browser.input().getAccessibleName()).isEqualTo(name));
  }

  private void compose(String text) {
    int end = text.length();
    browser.devTools(
        "Input.imeSetComposition",
        Map.of("text", text, "selectionStart", end, "selectionEnd", end));
  }

  private String activeOption() {
    String id = browser.input().getDomAttribute("aria-activedescendant");
    return browser.texts("#" + id + "[aria-selected=true]").get(0);
  }
}
