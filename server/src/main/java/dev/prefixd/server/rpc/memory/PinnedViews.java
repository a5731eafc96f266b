package dev.prefixd.server.rpc.memory;

import com.google.common.collect.Lists;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.index.View;
import dev.prefixd.server.model.RejectedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The views that streams are reading. A view costs nothing while the live index shares its memory,
 * but keeps that memory after a repack or a compaction has replaced it. Past the capacity, the
 * oldest streams are ended. The newest always stays, or a large index could never be read whole.
 */
public final class PinnedViews {
  private final long capacity;

  /** Oldest first. Guarded by this. */
  private final Set<Pin> pins = new LinkedHashSet<>();

  PinnedViews(long capacity) {
    this.capacity = capacity;
  }

  /** One stream's hold on its views. */
  public final class Pin {
    private final List<String> indexes = new ArrayList<>();
    private final Map<Object, Long> memory = new HashMap<>();
    private final Runnable endStream;

    private Pin(List<View> views, Runnable endStream) {
      this.endStream = endStream;
      for (View view : views) {
        indexes.add(view.stats().name());
        memory.putAll(view.heapParts());
      }
    }

    public void release() {
      synchronized (PinnedViews.this) {
        pins.remove(this);
      }
    }
  }

  /** {@code endStream} may be run on any thread, and must make the stream let go of its views. */
  public Pin add(Catalog catalog, List<View> views, Runnable endStream) {
    Pin pin = new Pin(views, endStream);
    if (!pin.memory.isEmpty()) {
      synchronized (this) {
        pins.add(pin);
      }
      trim(catalog);
    }
    return pin;
  }

  /** Must also be called now and then, since memory is replaced without a word to this. */
  public void trim(Catalog catalog) {
    List<Pin> oldestFirst;
    synchronized (this) {
      oldestFirst = List.copyOf(pins);
    }
    Map<Object, Long> counted = new HashMap<>();
    oldestFirst.stream()
        .flatMap(pin -> pin.indexes.stream())
        .distinct()
        .forEach(index -> counted.putAll(liveMemory(catalog, index)));
    long total = 0;
    for (Pin pin : Lists.reverse(oldestFirst)) {
      long more = 0;
      for (Map.Entry<Object, Long> part : pin.memory.entrySet()) {
        more += Math.max(0, part.getValue() - counted.getOrDefault(part.getKey(), 0L));
      }
      if (total > 0 && more > 0 && total + more > capacity) {
        pin.release();
        pin.endStream.run();
      } else {
        total += more;
        pin.memory.forEach((part, bytes) -> counted.merge(part, bytes, Math::max));
      }
    }
  }

  private static Map<Object, Long> liveMemory(Catalog catalog, String index) {
    try {
      return catalog.view(index).heapParts();
    } catch (RejectedException deleted) {
      return Map.of();
    }
  }
}
