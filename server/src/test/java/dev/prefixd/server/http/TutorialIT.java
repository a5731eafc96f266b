package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.eventually;
import static org.assertj.core.api.Assertions.assertThat;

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

/** Follows docs/tutorial.md: every file and command is the page's own, but for the ports. */
class TutorialIT {
  private static final Pattern BLOCK = Pattern.compile("(?ms)^```[a-z]+\n(.*?)^```$");

  @TempDir Path checkout;

  @Test
  void leadsFromAFileToABoxThatLearns() throws IOException {
    List<String> ports = freePorts();
    String site = "http://localhost:" + ports.get(2);
    String page =
        Pattern.compile("\\b(50051|8080|3000)\\b")
            .matcher(Files.readString(Jar.root().resolve("docs/tutorial.md")))
            .replaceAll(port -> ports.get(List.of("50051", "8080", "3000").indexOf(port.group())));
    Iterator<String> blocks = BLOCK.matcher(page).results().map(block -> block.group(1)).iterator();
    Path shop = checkout.resolve("shop");
    standInForTheCheckout();

    try (Browser browser = Browser.start()) {
      run(checkout, blocks.next());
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

  /** The real launcher might start a build, so this one only runs the jar. */
  private void standInForTheCheckout() throws IOException {
    Path jar = Files.createDirectories(checkout.resolve("server/target")).resolve("prefixd.jar");
    Files.createSymbolicLink(jar, Path.of(System.getProperty("prefixd.jar")));
    String launcher = "#!/bin/sh\nexec java -XX:TieredStopAtLevel=1 -jar '" + jar + "' \"$@\"\n";
    assertThat(
            Files.writeString(checkout.resolve("prefixd"), launcher).toFile().setExecutable(true))
        .isTrue();
  }

  private static String run(Path folder, String commands) {
    return Jar.prefixd().run(shell(folder, commands)).succeeded().out();
  }

  private static ProcessBuilder shell(Path folder, String commands) {
    var shell = new ProcessBuilder("sh", "-ec", commands).directory(folder.toFile());
    Path java = Path.of(System.getProperty("java.home"), "bin");
    shell.environment().put("PATH", java + File.pathSeparator + System.getenv("PATH"));
    shell.environment().keySet().removeIf(name -> name.startsWith("PREFIXD_"));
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
