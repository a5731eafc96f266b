package dev.prefixd.bench.engine;

import com.google.common.io.Closer;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.TermFile;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Predicate;

/** A fork's view of its run: the corpus comes in through a folder, and notes go back through it. */
final class Stage implements Closeable {
  static final String CORPUS_FILE = "corpus.tsv";
  static final String NOTES_FILE = "notes.txt";

  private final Path folder;
  private final Corpus corpus;
  private final Closer closer = Closer.create();

  Stage(Path folder) throws IOException {
    this.folder = folder;
    this.corpus = TermFile.readDistinct("the corpus", folder.resolve(CORPUS_FILE));
  }

  Corpus corpus() {
    return corpus;
  }

  /** The corpus less the terms that a peer cannot represent, which no side then gets. */
  Corpus corpusWithout(Predicate<String> unfit, String reason) throws IOException {
    Corpus fit = corpus.without(unfit);
    if (fit.size() < corpus.size()) {
      note(fit.explainCutFrom(corpus, reason));
    }
    return fit;
  }

  Path newFolder() throws IOException {
    return Files.createTempDirectory(folder, "peer");
  }

  /** Closes the resource when the fork ends. */
  <T extends Closeable> T keep(T resource) {
    return closer.register(resource);
  }

  void note(String note) throws IOException {
    Files.writeString(folder.resolve(NOTES_FILE), note + "\n", StandardOpenOption.APPEND);
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }
}
