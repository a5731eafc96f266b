package dev.prefixd.bench.timing;

import com.google.common.io.Closer;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.TermFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The JVM that times one group. Its input comes in through a folder, and notes go back that way.
 */
public final class Fork implements Closeable {
  static final String CORPUS_FILE = "corpus.tsv";
  static final String SIDES_FILE = "sides.ser";
  static final String NOTES_FILE = "notes.txt";

  private final Path folder;
  private final boolean quick;
  private final Corpus corpus;
  private final List<TimedSide> sides;
  private final Closer closer = Closer.create();
  private final Map<Class<?>, Object> shared = new HashMap<>();

  /** Builds something that several sides use. */
  @FunctionalInterface
  public interface Builder<T> {
    T build(Fork fork) throws IOException;
  }

  Fork(Path folder, boolean quick) throws IOException {
    this.folder = folder;
    this.quick = quick;
    this.corpus = TermFile.readDistinct("the corpus", folder.resolve(CORPUS_FILE));
    this.sides = readSides();
  }

  List<TimedSide> sides() {
    return sides;
  }

  Group group() {
    return sides.get(0).group();
  }

  private List<TimedSide> readSides() throws IOException {
    try (ObjectInputStream in =
        new ObjectInputStream(Files.newInputStream(folder.resolve(SIDES_FILE)))) {
      return List.of((TimedSide[]) in.readObject());
    } catch (ClassNotFoundException e) {
      throw new IOException("the fork has another class path than the run", e);
    }
  }

  /** The fork's one instance of a class, which is built when the first side asks for it. */
  public <T> T shared(Class<T> type, Builder<T> builder) throws IOException {
    if (!shared.containsKey(type)) {
      shared.put(type, builder.build(this));
    }
    return type.cast(shared.get(type));
  }

  public boolean isQuick() {
    return quick;
  }

  public Path newFolder() throws IOException {
    return Files.createTempDirectory(folder, "peer");
  }

  public Corpus corpus() {
    return corpus;
  }

  /** The corpus less the terms that a peer cannot represent, which no side then gets. */
  public Corpus corpusWithout(Predicate<String> unfit, String reason) throws IOException {
    Corpus fit = corpus.without(unfit);
    if (fit.size() < corpus.size()) {
      note(fit.explainCutFrom(corpus, reason));
    }
    return fit;
  }

  /** Closes the resource when the fork ends. */
  public <T extends Closeable> T keep(T resource) {
    return closer.register(resource);
  }

  public void note(String note) throws IOException {
    Files.writeString(folder.resolve(NOTES_FILE), note + "\n", StandardOpenOption.APPEND);
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }
}
