package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.cli.Installation;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import java.io.File;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * Follows docs/tutorial.md in the release archive: every file and command is the page's own, but
 * for the ports.
 */
class TutorialIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```[a-z]+\n(.*?)^```$");

  @TempDir Path folder;

  @Test
  void leadsFromAFileToABoxThatLearns() throws IOException {
    List<String> ports = freePorts();
    String site = "http://localhost:" + ports.get(2);
    String page =
        Pattern.compile("\\b(50051|8080|3000)\\b")
            .matcher(Files.readString(Jar.root().resolve("docs/tutorial.md")))
            .replaceAll(port -> ports.get(List.of("50051", "8080", "3000").indexOf(port.group())));
    Iterator<String> blocks = BLOCK.matcher(page).results().map(block -> block.group(1)).iterator();
    Path release = Installation.in(folder).home();
    Path shop = release.resolve("shop");

    try (Browser browser = Browser.start()) {
      run(release, blocks.next());
      assertLinksIntoACheckout(blocks.next());
      Files.writeString(shop.resolve("products.csv"), blocks.next());
      run(shop, blocks.next());
      try (ServerProcess prefixd = ServerProcess.start(shell(shop, "exec " + blocks.next()))) {
        prefixd.address();
        assertThat(run(shop, blocks.next()))
            .containsSubsequence("Wireless Keyboard", "Mechanical Keyboard")
            .doesNotContain("Prototype");
        Files.writeString(shop.resolve("index.html"), blocks.next());
        Files.writeString(shop.resolve("Shop.java"), blocks.next());
        try (ServerProcess backend =
            ServerProcess.start(shell(shop, "exec >&2 " + blocks.next()))) {
          backend.awaitErr("Open " + site);
          browser.open(site);
          watchItLearn(browser);
          assertThat(run(shop, "printf 'X\\nInvented' | curl --data-binary @- " + site + "/chosen"))
              .isEqualTo("No such product");
        }
        String server = "export PREFIXD_SERVER=127.0.0.1:" + ports.get(0) + "\n";
        String get = "./prefixd get --token-file backend.token --id K-200 --json";
        assertThat(run(shop, server + blocks.next() + get))
            .contains("Quiet Keyboard", "\"weight\":13", "\"price\":\"59\"");
        assertThat(run(shop, server + blocks.next() + get))
            .contains("Mechanical Keyboard", "\"weight\":13");
      }
    }
    assertThat(blocks).as("blocks that were not run").isExhausted();
  }

  private static void watchItLearn(Browser browser) {
    for (int weight = 11; weight <= 13; weight++) {
      browser.type("keybaord");
      eventually(() -> assertThat(browser.texts("mark")).containsExactly("Keyboard", "Keyboard"));
      int mechanical = browser.texts("[part=term]").indexOf("Mechanical Keyboard");
      // With equal weights, the order is that of the alphabet.
      assertThat(mechanical).isEqualTo(weight < 13 ? 1 : 0);
      browser.type(Keys.DOWN.toString().repeat(mechanical + 1), Keys.ENTER);
      String counted = "Mechanical Keyboard now weighs " + weight + ".0";
      eventually(() -> assertThat(browser.find("#chosen").getText()).isEqualTo(counted));
      browser.type(Keys.ESCAPE);
    }
    browser.type("keyb");
    browser.awaitTerms("Mechanical Keyboard", "Wireless Keyboard");
  }

  /** Only the links are checked, since a checkout's launcher might start a build. */
  private void assertLinksIntoACheckout(String commands) throws IOException {
    run(folder, commands);
    for (String link : List.of("prefixd", "prefixd.jar")) {
      Path target = Files.readSymbolicLink(folder.resolve("shop").resolve(link));
      assertThat(Jar.root().resolve("shop").resolve(target).normalize()).isRegularFile();
    }
  }

  private static String run(Path folder, String commands) {
    return Jar.prefixd().run(shell(folder, commands)).succeeded().out();
  }

  private static ProcessBuilder shell(Path folder, String commands) {
    var shell = new ProcessBuilder("sh", "-ec", commands).directory(folder.toFile());
    Path java = Path.of(System.getProperty("java.home"), "bin");
    shell.environment().put("PATH", java + File.pathSeparator + System.getenv("PATH"));
    shell
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("PREFIXD_") || name.contains("JAVA"));
    return shell;
  }

  private static List<String> freePorts() throws IOException {
    var loopback = TestGateway.FREE_PORT.getAddress();
    try (var grpc = new ServerSocket(0, 0, loopback);
        var http = new ServerSocket(0, 0, loopback);
        var site = new ServerSocket(0, 0, loopback)) {
      return List.of("" + grpc.getLocalPort(), "" + http.getLocalPort(), "" + site.getLocalPort());
    }
  }
}
