package dev.prefixd.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A browser that shows a page with one search box. */
final class Browser implements AutoCloseable {
  /** Markup that leaves a trace if a page takes it for more than text. */
  static final String MARKUP = "<img src=x onerror=\"window.ran=true\">";

  /** Firefox's driver does not give the console's log. */
  private static final String RECORD_ERRORS =
      """
      window.problems = [];
      addEventListener('error', (event) => problems.push(event.message));
      addEventListener('unhandledrejection', (event) => problems.push(String(event.reason)));
      addEventListener('securitypolicyviolation', (event) => problems.push(event.blockedURI));
      """;

  final RemoteWebDriver driver;

  Browser(Engine engine) {
    driver = engine.start();
  }

  static Browser start() {
    return new Browser(Engine.CHROMIUM);
  }

  /** Skips the calling test for want of something, or fails it if that system property is set. */
  static void need(boolean present, String what, String requiredBy) {
    if (!present) {
      String reason = "A browser test needs " + what + ".";
      assertThat(Boolean.getBoolean(requiredBy)).as(reason).isFalse();
      System.err.println(reason + " It is skipped.");
      assumeTrue(false, reason);
    }
  }

  /** Opens a page, and forgets what earlier ones logged. */
  void open(String url) {
    logged();
    driver.get(url);
    script(RECORD_ERRORS);
  }

  /** Skips the calling test in another browser. */
  void devTools(String command, Map<String, Object> parameters) {
    assumeTrue(driver instanceof ChromeDriver, "only Chromium can emulate this");
    ((ChromeDriver) driver).executeCdpCommand(command, parameters);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  List<WebElement> inBox(String selector) {
    return find("prefixd-box").getShadowRoot().findElements(By.cssSelector(selector));
  }

  /** The text of those of the box's elements that are on show. */
  List<String> texts(String selector) {
    String source =
        """
        return [...document.querySelector('prefixd-box').shadowRoot.querySelectorAll(arguments[0])]
          .filter((each) => each.checkVisibility({ visibilityProperty: true }))
          .map((each) => each.textContent);
        """;
    return ((List<?>) script(source, selector)).stream().map(String.class::cast).toList();
  }

  WebElement input() {
    return inBox("input").get(0);
  }

  /** The element's own sendKeys would first blur the box, which closes its list. */
  void type(CharSequence... keys) {
    script("document.querySelector('prefixd-box').shadowRoot.querySelector('input').focus()");
    new Actions(driver).sendKeys(keys).perform();
  }

  void awaitTerms(String... terms) {
    eventually(() -> assertThat(texts("[part=term]")).containsExactly(terms));
  }

  Object script(String source, Object... arguments) {
    return driver.executeScript(source, arguments);
  }

  void awaitScript(String source, Object expected) {
    eventually(() -> assertThat(script("return " + source)).as(source).isEqualTo(expected));
  }

  /** The page's errors, breaches of its policy included. */
  List<Object> errors() {
    return Stream.concat(logged().stream(), ((List<?>) script("return problems")).stream())
        .map(Object.class::cast)
        .toList();
  }

  private List<String> logged() {
    return driver instanceof ChromeDriver
        ? driver.manage().logs().get(LogType.BROWSER).getAll().stream()
            .filter(entry -> entry.getLevel().equals(Level.SEVERE))
            .map(LogEntry::getMessage)
            .toList()
        : List.of();
  }

  static void eventually(ThrowingRunnable check) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofSeconds(30))
        // The page may be between two states, or two documents.
        .ignoreExceptionsInstanceOf(WebDriverException.class)
        .untilAsserted(check);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
