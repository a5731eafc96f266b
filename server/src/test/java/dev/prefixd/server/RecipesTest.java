package dev.prefixd.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dev.prefixd.client.PrefixClient;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the code of docs/reference/recipes.md itself, so the page cannot drift from what works. */
class RecipesTest {
  private static final Path PAGE = Path.of("..", "docs", "reference", "recipes.md");

  /** The nearest heading, the code, and what it prints. */
  private static final Pattern RECIPE =
      Pattern.compile(
          "(?ms)^#+ ([^\n]+)\n(?:[^#\n][^\n]*\n|\n)*?```java\n(.*?)^```\n\n```text\n(.*?)^```$");

  @TestFactory
  Stream<DynamicTest> eachRecipePrintsWhatThePageSays(@TempDir Path classes) throws IOException {
    String page = Files.readString(PAGE).replace("\r\n", "\n");
    List<MatchResult> recipes = RECIPE.matcher(page).results().toList();
    assertThat(recipes).isNotEmpty().hasSize((int) page.lines().filter("```java"::equals).count());
    compile(recipes, classes);
    return IntStream.range(0, recipes.size())
        .mapToObj(
            i ->
                dynamicTest(
                    recipes.get(i).group(1),
                    () ->
                        assertThat(run(classes, "recipe" + i))
                            .isEqualToNormalizingNewlines(recipes.get(i).group(3))));
  }

  private static void compile(List<MatchResult> recipes, Path classes) throws IOException {
    StringBuilder source = new StringBuilder();
    source.append("import dev.prefixd.client.*; import java.util.*; import java.util.stream.*;\n");
    source.append("public class Recipes {\n");
    for (int i = 0; i < recipes.size(); i++) {
      source.append(
          "public static void recipe%d(PrefixClient client, java.io.PrintStream out) {\n%s}\n"
              .formatted(i, recipes.get(i).group(2).replace("System.out", "out")));
    }
    Path file = Files.writeString(classes.resolve("Recipes.java"), source + "}");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", "-encoding", "UTF-8", file.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }

  private static String run(Path classes, String method) throws Exception {
    ByteArrayOutputStream printed = new ByteArrayOutputStream();
    URL[] path = {classes.toUri().toURL()};
    try (URLClassLoader loader = new URLClassLoader(path, RecipesTest.class.getClassLoader());
        PrefixServer server = PrefixServer.startInProcess();
        PrefixClient client = PrefixClient.connect(server.channel())) {
      loader
          .loadClass("Recipes")
          .getMethod(method, PrefixClient.class, PrintStream.class)
          .invoke(null, client, new PrintStream(printed, true, UTF_8));
    }
    return printed.toString(UTF_8);
  }
}
