package dev.prefixd.bench.engine;

import dev.prefixd.bench.timing.Fork;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Notes how many changes the indexes of a fork held uncompacted when their timing ended. */
final class PendingChanges implements Closeable {
  private final Fork fork;
  private final List<String> counts = new ArrayList<>();

  private PendingChanges(Fork fork) {
    this.fork = fork;
  }

  /** The engine must have been given to {@link Fork#keep} already, so that it closes later. */
  static void noteAtEnd(Fork fork, String name, Engine engine) throws IOException {
    PendingChanges note = fork.shared(PendingChanges.class, f -> f.keep(new PendingChanges(f)));
    // A fork closes what it keeps in reverse order, so each count goes in front.
    fork.<Closeable>keep(
        () ->
            note.counts.add(
                0, String.format(Locale.ROOT, "%s %,d", name, engine.stats().pendingChanges())));
  }

  @Override
  public void close() throws IOException {
    fork.note(
        "Changes pending in the rows for "
            + fork.group().name()
            + ": "
            + String.join("; ", counts)
            + ".");
  }
}
