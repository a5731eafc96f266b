package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static dev.prefixd.server.http.ConsolePage.put;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.rpc.access.AccessControl;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.EnumSource;
import org.openqa.selenium.Keys;

/** The console on a server that asks for tokens. */
@EnumSource(Engine.class)
class ConsoleTokensIT extends InEachBrowser {
  private static final String[] AS_ADMIN = {"Authorization", "Bearer admin-0123456789"};

  @TempDir Path folder;
  @AutoClose private TestGateway gateway;
  private ConsolePage page;

  @BeforeEach
  void start() throws Exception {
    String lines =
        """
        admin-0123456789 admin
        write-0123456789 write
        read-0123456789a read
        page-0123456789a suggest tags=public
        shop-0123456789a suggest shop
        """;
    var tokens = AccessControl.withTokens(Files.writeString(folder.resolve("tokens"), lines));
    gateway = new TestGateway(options -> options.accessControl(tokens));
    page = new ConsolePage(browser);
    browser.open(gateway.uri("/").toString());
  }

  @Test
  void nothingOutlivesItsToken() throws Exception {
    put(gateway, "default", "open", "public", AS_ADMIN);
    put(gateway, "default", "own", "private", AS_ADMIN);
    page.signIn("unknown-0123456789");
    page.awaitText("#sign-in-error", "not know");
    page.signIn("admin-0123456789");
    browser.awaitTerms("open", "own");
    assertThat(page.snippet("curl")).contains("$PREFIXD_TOKEN").doesNotContain("admin-");
    page.select(1);
    page.awaitText("#entry", "private");

    page.forgetToken();
    page.signIn("page-0123456789a");
    browser.awaitTerms("open");
    assertThat(allText()).contains("public").doesNotContain("private", "admin-");

    page.select(0);
    Files.writeString(folder.resolve("tokens"), "admin-0123456789 admin");
    page.awaitText("#sign-in-error", "not know");
    assertThat(allText()).doesNotContain("public");
  }

  @Test
  void aTokenForOneIndexIsAskedWhichAndSeesChanges() throws Exception {
    ok(gateway.post(INDEXES + "CreateIndex", "{\"name\":\"shop\"}", AS_ADMIN));
    page.signIn("shop-0123456789a");
    page.awaitText("#which-index", "Which index?");
    assertThat(browser.find("body").getText()).doesNotContain("default");

    browser.find("#index-name").sendKeys("shop", Keys.ENTER);
    page.awaitText("#latency", "0 suggestions");
    assertThat(page.options()).contains("fuzzy").doesNotContain("allWords");
    put(gateway, "shop", "lamp", "public", AS_ADMIN);
    browser.awaitTerms("lamp");
  }

  @Test
  void theAdviceForAnEmptyIndexSuitsTheRole() {
    assertThat(advice("read-0123456789a")).contains("may only read").doesNotContain("import");
    assertThat(advice("write-0123456789")).contains("import").doesNotContain("--matching");
    assertThat(advice("admin-0123456789")).contains("--matching relevance", "--token-file");
    assertThat(gateway.count()).isZero();
  }

  private String advice(String token) {
    page.signIn(token);
    eventually(() -> assertThat(browser.find("#advice").getText()).isNotEmpty());
    String advice = browser.find("#empty").getText();
    page.forgetToken();
    return advice;
  }

  /** What is hidden too. */
  private String allText() {
    return (String) browser.script("return document.body.outerHTML + box.shadowRoot.innerHTML");
  }
}
