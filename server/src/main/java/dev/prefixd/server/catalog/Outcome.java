package dev.prefixd.server.catalog;

import dev.prefixd.server.model.Entry;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a change that was applied.
 *
 * <p>A log holds the outcomes of a whole group of writes before it answers any. Thousands of clicks
 * on large entries would fill the heap with copies, so an outcome may give its copy up.
 */
public final class Outcome {
  private final long revision;
  private final long count;
  private final long replaced;
  private final Supplier<@Nullable Entry> entry;

  public Outcome(long revision, long count, long replaced, @Nullable Entry entry) {
    this.revision = revision;
    this.count = count;
    this.replaced = replaced;
    this.entry = () -> entry;
  }

  /** That of an Increment. Any thread may ask for the entry, more than once. */
  Outcome(long revision, Supplier<@Nullable Entry> entry) {
    this.revision = revision;
    this.count = 0;
    this.replaced = 0;
    this.entry = entry;
  }

  public long revision() {
    return revision;
  }

  /** The entries that a Put created, an Update found, a deletion deleted, or a Load held. */
  public long count() {
    return count;
  }

  /** The entries that a Put replaced. */
  public long replaced() {
    return replaced;
  }

  /** What an Increment left. */
  public @Nullable Entry entry() {
    return entry.get();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Outcome outcome && parts().equals(outcome.parts());
  }

  @Override
  public int hashCode() {
    return parts().hashCode();
  }

  @Override
  public String toString() {
    return "Outcome" + parts();
  }

  private List<@Nullable Object> parts() {
    return Arrays.asList(revision, count, replaced, entry());
  }
}
