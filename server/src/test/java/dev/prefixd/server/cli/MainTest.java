package dev.prefixd.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.net.InetAddresses;
import dev.prefixd.client.Entry;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.testing.Jar.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class MainTest {
  @RegisterExtension final Shell shell = new Shell();

  @Test
  void everyCommandHasHelpWithExamplesAndCompletion() {
    Console console =
        new Console(
            System.in,
            new ByteArrayOutputStream(),
            new ByteArrayOutputStream(),
            Map.of(),
            fd -> false);
    List<CommandLine> commands = new ArrayList<>(List.of(Main.commandLine(console)));
    String completion = shell.run("completion").succeeded().out();
    for (int i = 0; i < commands.size(); i++) {
      CommandLine command = commands.get(i);
      commands.addAll(command.getSubcommands().values());
      String name = command.getCommandSpec().qualifiedName();
      String help =
          String.join("\n", shell.lines((name + " --help").substring("prefixd ".length())));
      assertThat(help).startsWith("Usage: " + name).containsSubsequence("Examples:\n", name);
      assertThat(completion).contains(command.getCommandName());
    }
    assertThat(commands).hasSizeGreaterThan(15);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "serach x|or 'search'?",
        "search -ism|put --",
        "search -hello|put --",
        "search new york|quotes",
        "search --limit -1|whole number",
        "search --page|--limit",
        "search --pattern --whole x|--whole",
        "suggest --limit 1001|1000",
        "suggest --max-edits 3 x|2",
        "put|TERM",
        "index create Big|name",
        "put x NaN|finite",
        "delete|exactly one",
        "delete x --all|exactly one",
        "delete --prefix=|--all",
        "count --timeout 0|--timeout",
        "count --server a:b:c:|a:b:c",
        "count --tls-cert a.pem|--tls-key",
        "import - --encoding klingon|klingon",
        "import - --separator ab|--separator",
        "try|terminal"
      })
  void aWrongCallGetsOneLineAndExitsWith2(String command, String fragment) {
    Shell.assertFailure(shell.run(command.split(" ")), 2, fragment);
  }

  @Test
  void noCommandShowsTheHelpAsAWrongCall() {
    Result result = shell.run();
    assertThat(result.exit()).isEqualTo(2);
    assertThat(result.err()).contains("Commands:");
  }

  @Test
  void aFailureGetsOneLineAndExitsWith1() throws IOException {
    Shell.assertFailure(shell.run("import", "absent.csv"), 1, "absent.csv: no such file");
    Shell.assertFailure(shell.run("count", "--tls-ca", "absent.pem"), 1, "absent.pem");
    try (Socket notListening = new Socket()) {
      notListening.bind(new InetSocketAddress(InetAddresses.forString("127.0.0.1"), 0));
      String address = "127.0.0.1:" + notListening.getLocalPort();
      Shell.assertFailure(shell.run("count", "--server", address), 1, address);
    }
  }

  @Test
  void flagsComeFromTheEnvironmentUnlessGiven() {
    shell.environment.putAll(
        Map.of(
            "PREFIXD_JSON", "1",
            "PREFIXD_PAYLOAD", "a$$b${user.home}",
            "PREFIXD_TAG", "t",
            "PREFIXD_ID", "variable",
            "PREFIXD_INDEX", "",
            "PREFIXD_HELP", "true"));
    shell.lines("put x --id flag --tag u");
    assertThat(shell.entries("default"))
        .containsExactly(
            Entry.of("x").withId("flag").withTags("u").withPayload("a$$b${user.home}"));
    assertThat(shell.lines("count")).containsExactly("{\"count\":1}");
    assertThat(shell.lines("count --json")).containsExactly("{\"count\":1}");
    assertThat(shell.lines("count --json=false")).containsExactly("1");
    shell.environment.put("PREFIXD_LIMIT", "many");
    Shell.assertFailure(shell.run("search"), 2, "PREFIXD_LIMIT");
  }

  @Test
  void noTermIsTakenForSomethingElse(@TempDir Path folder) throws IOException {
    String atFile = "@" + Files.writeString(folder.resolve("args"), "swallowed");
    List<String> plain = List.of(atFile, "@@x", "${user.home}", "\"q\"", "-5", "-", "help", "%n");
    List<String> dashed = List.of("--help", "-h", "--", "--json=1", "-ism");
    plain.forEach(term -> shell.run("put", term).succeeded());
    dashed.forEach(term -> shell.run("put", "--", term).succeeded());
    assertThat(shell.lines("search --descending false")).isEmpty();
    assertThat(shell.entries("default"))
        .map(Entry::term)
        .hasSameElementsAs(Stream.concat(plain.stream(), dashed.stream()).toList());
  }

  @Test
  void controlCharactersAreEscapedOnlyOnATerminal() {
    String term = "a\033[2J\u009b\n\u202Eb";
    shell.client.defaultIndex().put(term, 1);
    assertThat(shell.run("search").out()).isEqualTo(term + "\t1\n");
    shell.terminal = true;
    assertThat(shell.run("search").out()).isEqualTo("a\\u001b[2J\\u009b\\n\\u202eb\t1\n");
    assertThat(shell.run("export").out())
        .isEqualTo("{\"term\":\"a\\u001B[2J\\u009b\\n\\u202eb\",\"weight\":1}\n");
  }
}
