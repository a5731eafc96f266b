package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** The search box as a control in a form. */
@EnumSource(Engine.class)
class BoxFormIT extends BoxPage {
  private static final String SUBMISSION = "String(new URLSearchParams(new FormData(box.form)))";

  private void openForm(String attributes, String others) {
    open(
        "<form action='/found'>%s<prefixd-box index='cities' name='q' %s></prefixd-box></form>"
            .formatted(others, attributes));
  }

  @Test
  void afterBackItShowsWhatItWillSubmit() {
    openForm("id-name='id'", "<button>Go</button>");
    typeAndSettle("par");
    click(0);
    browser.find("button").click();
    awaitSubmitted("q=Paris&id=FR");

    browser.driver.navigate().back();
    browser.awaitScript("document.querySelector('prefixd-box').value", "Paris");
    browser.find("button").click();
    awaitSubmitted("q=Paris&id=FR");
  }

  @Test
  void theChosenIdLastsUntilTheTextChanges() {
    openForm("id-name='id' entry-id='IT' value='Parma'", "");
    browser.awaitScript(SUBMISSION, "q=Parma&id=IT");
    browser.script("box.select()");
    typeAndSettle("par");
    browser.awaitScript(SUBMISSION, "q=par&id=");
    click(0);
    browser.awaitScript(SUBMISSION, "q=Paris&id=FR");
    browser.script("box.value = 'Paris'");
    browser.awaitScript(SUBMISSION, "q=Paris&id=FR");
    browser.script("box.value = undefined");
    browser.awaitScript(SUBMISSION, "q=&id=");
    browser.script("box.form.reset()");
    browser.awaitScript(SUBMISSION, "q=Parma&id=IT");
  }

  @Test
  void anInlineBoxSubmitsWhatWasChosen() {
    openForm("inline", "");
    typeAndSettle("par");
    click(0);
    browser.awaitScript(SUBMISSION, "q=Paris");
    click(1);
    browser.awaitScript(SUBMISSION, "q=Parma");
    browser.awaitTerms(PAR);
  }

  @Test
  void anInvalidBoxBlocksItsForm() {
    openForm("required pattern='\\p{L}+'", "<button>Go</button>");
    browser.find("button").click();
    browser.awaitScript("box.validity.valueMissing && document.activeElement === box", true);
    browser.type("1", Keys.ENTER);
    browser.awaitScript("box.validity.patternMismatch && box.matches(':invalid')", true);
    browser.script("box.value = 'Rome'; box.setCustomValidity('Choose one')");
    browser.type(Keys.ENTER);
    browser.awaitScript("box.validationMessage", "Choose one");

    browser.script("box.setCustomValidity('')");
    browser.type(Keys.ENTER);
    awaitSubmitted("q=Rome");
  }

  @Test
  void enterSubmitsAsItDoesInAnInput() {
    open("<form id='form'></form><div><prefixd-box form='form'></prefixd-box><input></div>");
    browser.script(
        """
        form.onsubmit = (event) => {
          event.preventDefault();
          submitted.push(String(new URLSearchParams(new FormData(form, event.submitter))));
        };
        box.parentNode.onkeydown = (event) => { form.firstChild?.id === 'veto' && event.preventDefault(); };
        """);
    List<String> forms =
        List.of(
            "",
            "<input name=other>",
            "<input type=checkbox>",
            "<button name=go value=1></button><button name=no></button><input name=other>",
            "<button type=button name=no></button><input type=submit name=go value=2>",
            "<button disabled></button><button name=no></button>",
            "<fieldset disabled><button></button></fieldset>",
            "<button id=veto></button>");

    List<Object> byInput = forms.stream().map(form -> enter("div input", form)).toList();
    List<Object> byBox = forms.stream().map(form -> enter("prefixd-box", form)).toList();

    assertThat(byBox).isEqualTo(byInput).contains("", "go=1&other=&q=");
  }

  /** What a form submits when Enter is pressed in the control, which then is one of its own. */
  private Object enter(String selector, String form) {
    browser.script(
        """
        window.submitted = [];
        form.innerHTML = arguments[1];
        const control = document.querySelector(arguments[0]);
        for (const each of box.parentNode.children) {
          each.name = 'q';
          each.setAttribute('form', each === control ? 'form' : 'none');
        }
        control.focus();
        """,
        selector,
        form);
    new Actions(browser.driver).sendKeys(Keys.ENTER).perform();
    return browser.script("return submitted.join(' and ')");
  }

  @Test
  void firesInputAndChangeAsAnInputDoes() {
    openForm("", "<button type='button'>elsewhere</button>");
    typeAndSettle("p");
    browser.type(Keys.DOWN, Keys.ENTER);
    browser.find("button").click();
    browser.script("box.value = 'x'");
    browser.type("y");
    browser.find("button").click();

    browser.awaitScript(
        "events.filter(({ request }) => !request).map(({ type, value }) => `${type} ${value}`)",
        List.of("input p", "input Paris", "change Paris", "select Paris", "input xy", "change xy"));
  }

  @Test
  void aScriptMayTidyTheTextAsItIsTyped() {
    openForm("", "");
    browser.script("box.oninput = () => { box.value = box.value.toUpperCase(); }");
    browser.type("par");

    browser.awaitTerms(PAR);
    browser.awaitScript(SUBMISSION, "q=PAR");
  }

  @Test
  void aDisabledOrReadOnlyBoxTakesNothing() {
    openForm("required", "");
    typeAndSettle("par");
    browser.script("box.readOnly = true");
    browser.awaitTerms();
    browser.input().click();
    browser.type("x", Keys.DOWN, Keys.ESCAPE);
    browser.awaitScript(SUBMISSION, "q=par");
    browser.awaitTerms();

    browser.script("box.readOnly = false; box.value = ''; box.disabled = true");
    assertThat(browser.input().isEnabled()).isFalse();
    browser.awaitScript(SUBMISSION + " + box.form.checkValidity()", "true");
    browser.script("box.disabled = false");
    browser.awaitScript(SUBMISSION + " + box.form.checkValidity()", "q=false");
    assertThat(browser.errors()).isEmpty();
  }

  private void awaitSubmitted(String query) {
    eventually(() -> assertThat(browser.driver.getCurrentUrl()).endsWith("/found?" + query));
  }
}
