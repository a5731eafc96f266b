package dev.prefixd.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.logging.Level;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.openqa.selenium.By;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium from the PATH, showing a page that has one search box. */
final class Browser implements AutoCloseable {
  /** Markup that leaves a trace if a page takes it for more than text. */
  static final String MARKUP = "<img src=x onerror=\"window.ran=true\">";

  final ChromeDriver driver;

  private Browser(Path chromium, Path chromedriver) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(chromium.toFile())
            .addArguments(
                "--headless",
                "--window-size=1200,900",
                "--disable-gpu",
                "--disable-dev-shm-usage",
                "--disable-background-networking",
                "--disable-component-update",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      // Chromium does not start as root with its sandbox.
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.toFile()).build(),
            options);
  }

  /** Skips the calling tests if there is no browser, unless {@code -Dbrowser.required} is set. */
  static Browser start() {
    Optional<Path> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<Path> driver = onPath("chromedriver");
    if (chromium.isEmpty() || driver.isEmpty()) {
      String reason = "Browser tests are skipped: they need chromium and chromedriver on the PATH.";
      assertThat(Boolean.getBoolean("browser.required")).as(reason).isFalse();
      System.err.println(reason);
      assumeTrue(false, reason);
    }
    return new Browser(chromium.orElseThrow(), driver.orElseThrow());
  }

  private static Optional<Path> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Opens a page, and forgets what earlier ones logged. */
  void open(String url) {
    driver.get("about:blank");
    errors();
    driver.get(url);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  List<WebElement> inBox(String selector) {
    return find("prefixd-box").getShadowRoot().findElements(By.cssSelector(selector));
  }

  /** The visible text of the box's elements. */
  List<String> texts(String selector) {
    return inBox(selector).stream().map(WebElement::getText).toList();
  }

  WebElement input() {
    return inBox("input").get(0);
  }

  /** The element's own sendKeys would first blur the box, which closes its list. */
  void type(CharSequence... keys) {
    script("arguments[0].focus()", input());
    new Actions(driver).sendKeys(keys).perform();
  }

  void awaitTerms(String... terms) {
    eventually(() -> assertThat(texts("[part=term]")).containsExactly(terms));
  }

  Object script(String source, Object... arguments) {
    return driver.executeScript(source, arguments);
  }

  /** The errors that the page has logged since the last call, breaches of its policy included. */
  List<String> errors() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .filter(entry -> entry.getLevel().equals(Level.SEVERE))
        .map(LogEntry::getMessage)
        .toList();
  }

  static void eventually(ThrowingRunnable check) {
    Awaitility.await()
        .pollInSameThread()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofSeconds(30))
        .ignoreException(StaleElementReferenceException.class)
        .untilAsserted(check);
  }

  @Override
  public void close() {
    driver.quit();
  }
}
