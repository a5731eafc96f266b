package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.testing.Jar;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.Keys;

/** Builds the React and Vue components of docs/reference/search-box.md, and uses them. */
@EnumSource(Engine.class)
class BoxFrameworksIT extends BoxPage {
  private static final Path MODULE = Jar.root().resolve("server");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"jsx", "vue"})
  void theManualsComponentWorks(String language) throws IOException {
    files.put("/app.js", bundle(language));
    openOnly("localhost", SCRIPT + "<div id='app'></div><script src='/app.js'></script>");
    browser.script("render({ disabled: false })");
    eventually(() -> assertThat(browser.input().isEnabled()).isTrue());
    observe();

    typeAndSettle("par");
    awaitModel("par");
    browser.type(Keys.DOWN);
    browser.script("render({ disabled: undefined })");
    browser.awaitTerms(PAR);
    browser.type(Keys.ENTER);
    awaitModel("Paris FR");
    browser.awaitTerms();

    browser.type(Keys.ESCAPE);
    awaitModel("FR");
    browser.script("render({ disabled: true })");
    eventually(() -> assertThat(browser.input().isEnabled()).isFalse());
    assertThat(browser.errors()).isEmpty();
  }

  private void awaitModel(String text) {
    eventually(() -> assertThat(browser.find("p").getText()).isEqualTo(text));
  }

  private String bundle(String language) throws IOException {
    Browser.need(
        Stream.of("esbuild", "react", "react-dom", "vue")
            .allMatch(name -> Files.exists(MODULE.resolve("node_modules").resolve(name))),
        "React, Vue and esbuild, from npm install in server/",
        "browser.required");
    Matcher block =
        Pattern.compile("(?ms)^```" + language + "\n(.*?)^```$")
            .matcher(Files.readString(Jar.root().resolve("docs/reference/search-box.md")));
    assertThat(block.find()).isTrue();
    Path source = Files.writeString(folder.resolve("App." + language), block.group(1));
    var node = new ProcessBuilder("node", "src/test/js/bundle-app.mjs", source.toString());
    return Jar.prefixd().run(node.directory(MODULE.toFile())).succeeded().out();
  }
}
