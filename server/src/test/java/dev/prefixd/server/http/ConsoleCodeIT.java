package dev.prefixd.server.http;

import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.prefixd.server.rpc.access.AccessControl;
import dev.prefixd.server.testing.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs the code and the commands that the console offers, as they are written. */
@EnumSource(value = Engine.class, names = "CHROMIUM")
class ConsoleCodeIT extends BoxPage {
  private static final String AWKWARD = "it's \"$(é)\" \\u & [1]";
  private static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  @TempDir Path folder;
  private ConsolePage page;

  @BeforeEach
  void start() {
    page = new ConsolePage(browser);
  }

  @Test
  void eachLanguageRunsTheSameQuery() throws Exception {
    ConsolePage.put(gateway, "default", AWKWARD + " found", "a'b");
    browser.open(gateway.uri("/?index=default").toString());
    browser.awaitTerms(AWKWARD + " found");
    browser.type(AWKWARD);
    page.set("anyTags", "a'b, c");
    page.set("notTags", "d");
    page.set("boosts", "a'b=2.5");
    browser.find("[name=ranking]").sendKeys("S");

    assertEachLanguageFinds(AWKWARD, "anyTags", "notTags", "boosts", "ranking");
  }

  @Test
  void andSoInARelevanceIndex() throws Exception {
    String options = "{name: places, matching: MATCHING_RELEVANCE, searchFields: [note]}";
    ok(gateway.post(INDEXES + "CreateIndex", json(options).toString()));
    String entries =
        """
        {index: places, entries: [{term: 'inn far', weight: 1e9, tags: ['a,b']},
          {term: 'inn found', tags: ['a,b'], location: {latitude: 1.5, longitude: 0}}]}
        """;
    ok(gateway.post(DATA + "Put", json(entries).toString()));
    browser.open(gateway.uri("/?index=places").toString());
    browser.awaitTerms("inn far", "inn found");
    browser.type("inn");
    browser.find("[name=allWords]").click();
    browser.find("[name=maxEdits]").sendKeys("N");
    page.set("tags", "\"a,b\"");
    page.set("location", "1.5, 0");
    page.set("radiusKm", "2.5");
    page.set("scaleKm", "1");

    assertEachLanguageFinds("inn", "allWords", "maxEdits", "tags", "near");
  }

  private void assertEachLanguageFinds(String text, String... fields) throws Exception {
    assertThat(shell(page.snippet("curl"))).contains(" found").doesNotContain(" far");

    String printsItsRequest = "grpcurl() { printf %s \"$3\"; }\n";
    JsonObject request = json(shell(printsItsRequest + page.snippet("grpcurl")));
    assertThat(request.keySet()).contains(fields);
    assertThat(gateway.post(DATA + "Suggest", request.toString()).body()).contains(" found");

    String program =
        "import dev.prefixd.client.*; class Query { public static void main(String[] args) {"
            + page.snippet("java")
            + "System.out.println(best.get(0).term()); client.close(); } }";
    Files.writeString(folder.resolve("Query.java"), program);
    assertThat(shell(java() + " '" + folder.resolve("Query.java") + "'")).contains(" found");

    openSnippet();
    typeAndSettle(text);
    browser.awaitTerms(text + " found");
    assertThat(events("results").get(0).getAsJsonObject("request").keySet())
        .isEqualTo(request.keySet());
  }

  @Test
  void theHtmlKeepsAPattern() {
    browser.open(gateway.uri("/?index=cities").toString());
    page.awaitText("#latency", "suggestions");
    browser.find("[name=pattern]").click();

    openSnippet();
    browser.type("p*s");
    browser.awaitTerms("Paris");
  }

  @Test
  void grpcurlWorksWithATokenThatMayOnlySuggest() throws Exception {
    boolean present =
        Jar.prefixd().run(new ProcessBuilder("sh", "-c", "command -v grpcurl")).exit() == 0;
    Browser.need(present, "grpcurl on the PATH", "grpcurl.required");
    String lines = "write-0123456789 write\npage-0123456789a suggest";
    var tokens = AccessControl.withTokens(Files.writeString(folder.resolve("tokens"), lines));
    try (TestGateway guarded = new TestGateway(options -> options.accessControl(tokens))) {
      ConsolePage.put(guarded, "default", "found", "a", "Authorization", "Bearer write-0123456789");
      browser.open(guarded.uri("/").toString());
      page.signIn("page-0123456789a");
      browser.awaitTerms("found");

      assertThat(shell("PREFIXD_TOKEN=page-0123456789a\n" + page.snippet("grpcurl")))
          .contains("found");
    }
  }

  @Test
  void theAdviceForAnEmptyIndexFillsIt() throws Exception {
    ok(gateway.post(INDEXES + "CreateIndex", "{\"name\":\"new\"}"));
    browser.open(gateway.uri("/?index=new").toString());
    page.awaitText("#import-command", "import");
    // The real launcher might start a build.
    Path launcher = folder.resolve("prefixd");
    Files.writeString(
        launcher, "#!/bin/sh\nexec " + java() + " dev.prefixd.server.cli.Main \"$@\"");
    assertThat(launcher.toFile().setExecutable(true)).isTrue();
    Files.writeString(folder.resolve("FILE"), "lamp\n");

    shell("cd '" + folder + "'\n" + browser.find("#import-command").getText());

    page.awaitText("#size", "1 entry", "matching: relevance");
    browser.awaitTerms("lamp");
  }

  /** The site's policy allows no inline script, so the snippet's goes in a file. */
  private void openSnippet() {
    String[] parts = page.snippet("html").split("<script>", -1);
    files.put("/inline.js", parts.length > 1 ? parts[1].replace("</script>", "") : ";");
    openOnly("localhost", parts[0] + "<script src='/inline.js'></script>");
    observe();
  }

  private static String java() {
    return "'%s' -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 -cp '%s'"
        .formatted(JAVA, System.getProperty("prefixd.jar"));
  }

  /** The script goes in a file, since a JVM in the C locale would mangle it as an argument. */
  private String shell(String script) throws IOException {
    var shell =
        new ProcessBuilder("sh", Files.writeString(folder.resolve("script"), script).toString());
    return Jar.prefixd().run(shell.directory(Jar.root().toFile())).succeeded().out();
  }
}
