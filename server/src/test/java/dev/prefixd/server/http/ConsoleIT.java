package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The console, in a browser. */
class ConsoleIT {
  @AutoClose private static Browser browser;
  @AutoClose private static ServerProcess cities;

  @TempDir Path folder;

  @BeforeAll
  static void start() {
    browser = Browser.start();
    String file = Jar.root().resolve("examples/cities.tsv").toString();
    cities = Jar.prefixd().serve("--in-memory", "--http", "127.0.0.1:0", "--load", file);
  }

  private static void openCities() {
    browser.open(cities.awaitErr("prefixd console on (\\S+)\\s"));
    eventually(() -> assertThat(browser.texts("[part=term]")).hasSize(10));
  }

  @Test
  void showsWeightsTagsEditsLatencyAndSize() {
    openCities();
    browser.type("zurihc");

    browser.awaitTerms("Zürich");
    assertThat(browser.texts("[part=description] > *")).containsExactly("1 edit", "CH", "430,000");
    assertThat(browser.find("#latency").getText())
        .matches("1 suggestion · [\\d.]+ ms in the server · [\\d.]+ ms round trip");
    assertThat(browser.find("#size").getText()).matches("\\d+ entries · [\\d.]+ KiB · .*");
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void theOptionsChangeTheQuery() {
    openCities();
    browser.find("[name=fuzzy]").click();
    browser.type("pari");
    browser.awaitTerms("Paris", "Paris");

    browser.find("[name=distinct]").click();
    browser.awaitTerms("Paris");
    browser.find("[name=pattern]").click();
    browser.type(Keys.ESCAPE, "p*ma");
    browser.awaitTerms("Panamá", "Parma");
    browser.find("[name=tags]").sendKeys("IT");
    browser.awaitTerms("Parma");
    browser.find("[name=limit]").sendKeys("5000");
    eventually(() -> assertThat(browser.find("#error").getText()).contains("limit"));
  }

  @Test
  void fitsAPhone() {
    browser.driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", 320, "height", 640, "deviceScaleFactor", 1, "mobile", false));
    try {
      openCities();
      assertThat((Long) browser.script("return document.documentElement.scrollWidth"))
          .isLessThanOrEqualTo(320);
    } finally {
      browser.driver.executeCdpCommand("Emulation.clearDeviceMetricsOverride", Map.of());
    }
  }

  @Test
  void anEmptyServerSaysHowToLoadAFileAndThenShowsItsDataAsText() throws Exception {
    try (TestGateway gateway = new TestGateway(options -> {})) {
      browser.open(gateway.uri("/").toString());
      eventually(
          () ->
              assertThat(browser.find("#empty").getText())
                  .contains("prefixd import FILE --server 127.0.0.1:" + gateway.server.port()));

      put(gateway, MARKUP, MARKUP);
      browser.awaitTerms(MARKUP);
      browser.inBox("[role=option]").get(0).click();

      assertThat(browser.find("#empty").isDisplayed()).isFalse();
      assertThat(browser.texts("[part=tag]")).containsExactly(MARKUP);
      assertThat(browser.find("#entry").getText().lines().filter(MARKUP::equals))
          .as("the term, the tag, the alias and the payload")
          .hasSize(4);
      assertThat(browser.script("return window.ran")).isNull();
      assertThat(browser.errors()).isEmpty();
    }
  }

  @Test
  void theCodeThatItOffersRunsTheSameQuery() throws Exception {
    String awkward = "it's \"$(é)\" \\u & [1]";
    try (TestGateway gateway = new TestGateway(options -> {})) {
      put(gateway, awkward + " found", "a'b");
      browser.open(gateway.uri("/").toString());
      browser.awaitTerms(awkward + " found");
      browser.type(awkward);
      browser.find("[name=anyTags]").sendKeys("a'b, c");
      browser.find("[name=notTags]").sendKeys("d");
      browser.find("[name=boosts]").sendKeys("a'b=2.5");
      browser.find("[name=ranking]").sendKeys("S");

      assertThat(shell(snippet("curl"))).contains(" found");

      String printsItsRequest = "grpcurl() { printf %s \"$3\"; }\n";
      String request = shell(printsItsRequest + snippet("grpcurl"));
      assertThat(json(request).keySet()).contains("anyTags", "notTags", "boosts", "ranking");
      assertThat(gateway.post(DATA + "Suggest", request).body()).contains(" found");

      String program =
          "import dev.prefixd.client.*; class Query { public static void main(String[] args) {"
              + snippet("java")
              + "System.out.println(best.get(0).term()); client.close(); } }";
      Path source = Files.writeString(folder.resolve("Query.java"), program);
      String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
      String jar = System.getProperty("prefixd.jar");
      assertThat(run(java, "-Dfile.encoding=UTF-8", "-cp", jar, source.toString()))
          .contains(" found");
    }
  }

  @Test
  void asksForATokenAndWorksWithOneThatMayOnlySuggest() throws Exception {
    String lines = "writer-0123456789 write\npage-0123456789ab suggest tags=public";
    var tokens = AccessControl.withTokens(Files.writeString(folder.resolve("tokens"), lines));
    try (TestGateway gateway = new TestGateway(options -> options.accessControl(tokens))) {
      put(gateway, "open", "public", "Authorization", "Bearer writer-0123456789");
      put(gateway, "own", "private", "Authorization", "Bearer writer-0123456789");
      browser.open(gateway.uri("/").toString());

      signIn("unknown-0123456789");
      eventually(() -> assertThat(browser.find("#sign-in-error").getText()).contains("not know"));
      signIn("writer-0123456789");
      browser.awaitTerms("open", "own");
      assertThat(snippet("curl")).contains("$PREFIXD_TOKEN").doesNotContain("writer-");

      browser.find("#forget").click();
      signIn("page-0123456789ab");
      browser.awaitTerms("open");
    }
  }

  private static void signIn(String token) {
    eventually(() -> assertThat(browser.find("#token").isDisplayed()).isTrue());
    browser.find("#token").sendKeys(token, Keys.ENTER);
  }

  private static String snippet(String language) {
    browser.find("[value=" + language + "]").click();
    return browser.find("#snippet").getDomProperty("textContent");
  }

  /** Puts an entry whose tag, alias and payload are {@code detail}. */
  private static void put(TestGateway gateway, String term, String detail, String... headers)
      throws Exception {
    String payload = Base64.getEncoder().encodeToString(detail.getBytes(UTF_8));
    var entry =
        Map.of(
            "term", term, "tags", List.of(detail), "aliases", List.of(detail), "payload", payload);
    ok(gateway.post(DATA + "Put", new Gson().toJson(Map.of("entries", List.of(entry))), headers));
  }

  private static String run(String... command) {
    return Jar.prefixd().run(new ProcessBuilder(command)).succeeded().out();
  }

  /** The script goes in a file, since a JVM in the C locale would mangle it as an argument. */
  private String shell(String script) throws IOException {
    return run("sh", Files.writeString(folder.resolve("script"), script).toString());
  }
}
