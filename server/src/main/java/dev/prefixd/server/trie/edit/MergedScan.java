package dev.prefixd.server.trie.edit;

import dev.prefixd.server.trie.Scan;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/** Scans laid over one another: where several have a key, the uppermost decides. */
public final class MergedScan implements Scan {
  private record Source(Scan scan, int depth) {}

  private final int direction;
  private final PriorityQueue<Source> waiting;
  private final List<Scan> scans;
  private Source current;
  private boolean started;

  private MergedScan(List<Scan> scans, boolean descending) {
    this.scans = scans;
    direction = descending ? -1 : 1;
    waiting = new PriorityQueue<>(scans.size(), this::compare);
    current = new Source(scans.get(0), 0);
  }

  /** Merges scans that all run in one direction, the uppermost first. Deletions pass through. */
  public static Scan of(List<Scan> scans, boolean descending) {
    return switch (scans.size()) {
      case 0 -> LeafScan.EMPTY;
      case 1 -> scans.get(0);
      default -> new MergedScan(scans, descending);
    };
  }

  @Override
  public boolean next() {
    if (!started) {
      started = true;
      for (int depth = 1; depth < scans.size(); depth++) {
        advance(new Source(scans.get(depth), depth));
      }
    }
    if (current.scan.next()) {
      // One source mostly supplies a long run, which then costs one comparison a key.
      Source rival = waiting.peek();
      if (rival == null || compareKeys(current, rival) < 0) {
        return true;
      }
      waiting.add(current);
    } else if (waiting.isEmpty()) {
      return false;
    }
    current = waiting.remove();
    while (!waiting.isEmpty() && compareKeys(current, waiting.element()) == 0) {
      advance(waiting.remove());
    }
    return true;
  }

  private void advance(Source source) {
    if (source.scan.next()) {
      waiting.add(source);
    }
  }

  private int compare(Source a, Source b) {
    int byKey = compareKeys(a, b);
    return byKey != 0 ? byKey : Integer.compare(a.depth, b.depth);
  }

  private int compareKeys(Source a, Source b) {
    return direction
        * Arrays.compareUnsigned(
            a.scan.key(), 0, a.scan.keyLength(), b.scan.key(), 0, b.scan.keyLength());
  }

  @Override
  public byte[] key() {
    return current.scan.key();
  }

  @Override
  public int keyLength() {
    return current.scan.keyLength();
  }

  @Override
  public double weight() {
    return current.scan.weight();
  }

  @Override
  public byte[] value() {
    return current.scan.value();
  }
}
