package dev.prefixd.bench.harness;

import dev.prefixd.bench.corpus.Corpora;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.client.Matching;
import java.io.IOException;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A benchmark of whole records, in either kind of index that matches by words. */
public abstract class KindCommand extends BenchCommand<Side> {
  /** A tenth of the entries must hold more than one tenant. */
  private static final int MIN_ENTRIES = 20 * Records.TENANT_SIZE;

  private static final int MAX_ENTRIES = 1_000_000;

  @Parameters(paramLabel = "KIND", description = "relevance or words.")
  String kind = "";

  @Option(
      names = "--entries",
      paramLabel = "N",
      description = "The size of the index: from 20,000 to a million, which is the default.")
  int entries = MAX_ENTRIES;

  protected final Matching matching() {
    return switch (kind) {
      case "relevance" -> Matching.RELEVANCE;
      case "words" -> Matching.WORDS;
      default -> throw new BenchException(kind + " is neither relevance nor words");
    };
  }

  /** The phrases that the records are made of, heaviest first. */
  protected final Corpus phrases(Run run) throws IOException {
    if (entries < MIN_ENTRIES || entries > MAX_ENTRIES) {
      throw new BenchException("--entries must be from " + MIN_ENTRIES + " to " + MAX_ENTRIES);
    }
    return run.use(Corpora.load(Corpora.PHRASES).range(0, entries)).heaviestFirst();
  }
}
