package dev.prefixd.bench.engine;

import static dev.prefixd.bench.harness.Contender.PREFIXD;

import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;
import dev.prefixd.server.model.IndexOptions;
import java.io.IOException;

/** The sides whose figure is bytes per entry, which are counted and not timed. */
enum SizeSide implements Side {
  EXACT(PREFIXD),
  WFST(Peers.WFST),
  FOLDED(PREFIXD),
  INFIX(PREFIXD),
  INFIX_LUCENE(Peers.INFIX);

  private final Contender contender;

  SizeSide(Contender contender) {
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }

  double bytesPerEntry(Corpus corpus) throws IOException {
    long bytes =
        switch (this) {
          case EXACT -> Engine.bytes(corpus, Engine.EXACT);
          case WFST -> LuceneSuggesters.completion(corpus).ramBytesUsed();
          case FOLDED -> Engine.bytes(corpus, IndexOptions.DEFAULT);
          case INFIX -> Engine.bytes(corpus, Engine.EXACT_WORDS);
          case INFIX_LUCENE -> LuceneInfix.bytes(corpus);
        };
    return (double) bytes / corpus.size();
  }
}
