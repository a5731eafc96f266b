package dev.prefixd.bench.harness;

import picocli.CommandLine.Parameters;

/** A benchmark that runs on any corpus. */
public abstract class CorpusCommand<S extends Side> extends BenchCommand<S> {
  @Parameters(
      paramLabel = "CORPUS",
      description = "cities, english, polish, or a file of term<TAB>weight lines.")
  protected String source = "";
}
