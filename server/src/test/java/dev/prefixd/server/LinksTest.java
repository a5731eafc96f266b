package dev.prefixd.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every relative link in every Markdown file leads to a file, and to a heading if it names one. */
class LinksTest {
  private static final Set<String> GENERATED = Set.of(".git", "target", "node_modules", "scratch");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?ms)^```.*?^```$");
  private static final Pattern CODE_SPAN = Pattern.compile("`[^`\n]*`");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ (.*)$");

  /** The path and the anchor of a link that has no scheme. */
  private static final Pattern LINK = Pattern.compile("]\\((?![a-z]+:)([^)#]*)#?([^)]*)\\)");

  @Test
  void noLinkIsBroken() throws IOException {
    Path root = Path.of("..");
    assertThat(pages(root))
        .contains(root.resolve("README.md"), root.resolve("docs/reference/api.md"));
    assertThat(brokenLinks(root)).isEmpty();
  }

  @Test
  void aMissingFileOrHeadingIsFound(@TempDir Path root) throws IOException {
    Files.writeString(
        root.resolve("a.md"),
        """
        # It's `here`
        # It's `here`
        [good](#its-here), [good](a.md#its-here-1), [outside](https://example.com/b.md), `[code](b.md)`
        [bad](b.md), [bad](a.md#comment)
        ```sh
        # comment
        ```
        """);
    assertThat(brokenLinks(root)).containsExactly("a.md: ](b.md)", "a.md: ](a.md#comment)");
  }

  private static List<String> brokenLinks(Path root) throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages(root)) {
      String text = CODE_SPAN.matcher(prose(page)).replaceAll("");
      for (MatchResult link : LINK.matcher(text).results().toList()) {
        Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
        if (!exists(target, link.group(2))) {
          broken.add(root.relativize(page) + ": " + link.group());
        }
      }
    }
    return broken;
  }

  private static boolean exists(Path target, String anchor) throws IOException {
    return anchor.isEmpty()
        ? Files.exists(target)
        : Files.isRegularFile(target) && anchors(target).contains(anchor);
  }

  /** As GitHub makes them: a heading that repeats gets a number. */
  private static Set<String> anchors(Path page) throws IOException {
    Set<String> anchors = new HashSet<>();
    for (MatchResult heading : HEADING.matcher(prose(page)).results().toList()) {
      String name =
          heading
              .group(1)
              .toLowerCase(Locale.ROOT)
              .replaceAll("(?U)[^\\w -]", "")
              .replace(' ', '-');
      String anchor = name;
      for (int repeat = 1; !anchors.add(anchor); repeat++) {
        anchor = name + "-" + repeat;
      }
    }
    return anchors;
  }

  private static String prose(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  private static List<Path> pages(Path root) throws IOException {
    List<Path> pages = new ArrayList<>();
    Files.walkFileTree(
        root,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
            return GENERATED.contains(String.valueOf(folder.getFileName()))
                ? FileVisitResult.SKIP_SUBTREE
                : FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            if (file.toString().endsWith(".md")) {
              pages.add(file);
            }
            return FileVisitResult.CONTINUE;
          }
        });
    return pages;
  }
}
