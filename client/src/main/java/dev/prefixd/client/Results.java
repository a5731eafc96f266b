package dev.prefixd.client;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Function;

/**
 * An unmodifiable list of answers, which also says how they came about. It equals any list of the
 * same elements.
 *
 * @param <T> the kind of answer
 */
public final class Results<T> extends AbstractList<T> implements RandomAccess {
  private final List<T> elements;
  private final boolean truncated;
  private final long revision;

  <M> Results(List<M> messages, Function<M, T> wrap, boolean truncated, long revision) {
    this.elements = new ArrayList<>(messages.size());
    for (int i = 0; i < messages.size(); i++) {
      elements.add(wrap.apply(messages.get(i)));
    }
    this.truncated = truncated;
    this.revision = revision;
  }

  /** Returns answers that are whole and of revision 0, to stand in for a server's in a test. */
  public static <T> Results<T> of(List<? extends T> answers) {
    return of(answers, false, 0);
  }

  /** Returns answers to stand in for a server's in a test. */
  public static <T> Results<T> of(List<? extends T> answers, boolean truncated, long revision) {
    return new Results<>(List.<T>copyOf(answers), Function.identity(), truncated, revision);
  }

  /** Returns whether the last answers were left out to keep the response under 4 MiB. */
  public boolean truncated() {
    return truncated;
  }

  /** Returns the point in the server's history that the answers reflect. */
  public long revision() {
    return revision;
  }

  @Override
  public T get(int index) {
    return elements.get(index);
  }

  @Override
  public int size() {
    return elements.size();
  }
}
