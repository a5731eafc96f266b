package dev.prefixd.server.cli.common;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that filter entries by their tags. */
public final class TagOptions {
  @Option(names = "--tag", paramLabel = "TAG", description = "Require this tag. Repeatable.")
  public List<String> tags = new ArrayList<>();

  @Option(
      names = "--any-tag",
      paramLabel = "TAG",
      description = "Require at least one of these tags. Repeatable.")
  public List<String> anyTags = new ArrayList<>();

  @Option(
      names = "--not-tag",
      paramLabel = "TAG",
      description = "Leave out entries with this tag. Repeatable.")
  public List<String> notTags = new ArrayList<>();
}
