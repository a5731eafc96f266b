package dev.prefixd.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.PrefixServer;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.testing.Jar.Result;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Runs commands in this JVM, against a server that each test gets afresh. */
public final class Shell implements BeforeEachCallback, AfterEachCallback {
  public static final String CITIES = Path.of("..", "examples", "cities.tsv").toString();

  final Map<String, String> environment = new HashMap<>();
  public boolean terminal;
  public PrefixClient client;
  private PrefixServer server;

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    server = PrefixServer.start();
    client = PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(2)).build();
    environment.put("PREFIXD_SERVER", server.address());
    environment.put("PREFIXD_TIMEOUT", "120");
  }

  @Override
  public void afterEach(ExtensionContext context) {
    client.close();
    server.close();
  }

  public Result run(String... args) {
    return pipe("", args);
  }

  public Result pipe(String input, String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Result result = redirect(input, out, args);
    return new Result(result.exit(), out.toString(UTF_8), result.err());
  }

  public Result redirect(String input, OutputStream out, String... args) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Console console =
        new Console(
            new ByteArrayInputStream(input.getBytes(UTF_8)), out, err, environment, fd -> terminal);
    return new Result(Main.run(console, args), "", err.toString(UTF_8));
  }

  /** The output of a command that must succeed, whose words have no spaces. */
  public List<String> lines(String command) {
    return run(command.split(" ")).succeeded().lines();
  }

  public List<Entry> entries(String index) {
    try (Stream<Entry> all = client.index(index).search("")) {
      return all.toList();
    }
  }

  public static void assertFailure(Result result, int exit, String... fragments) {
    assertThat(result.err()).startsWith("prefixd: ").hasLineCount(1).contains(fragments);
    assertThat(result.exit()).isEqualTo(exit);
    assertThat(result.out()).isEmpty();
  }
}
