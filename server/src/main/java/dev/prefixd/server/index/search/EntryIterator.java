package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.trie.Scan;
import java.util.Iterator;
import java.util.NoSuchElementException;

/** The entries of a scan that pass a filter. */
final class EntryIterator implements Iterator<Entry> {
  private final Scan scan;
  private final TagFilter filter;

  /** Whether the scan is on an entry that passes and has not been returned. */
  private boolean ready;

  private boolean ended;

  EntryIterator(Scan scan, TagFilter filter) {
    this.scan = scan;
    this.filter = filter;
  }

  @Override
  public boolean hasNext() {
    while (!ready && !ended) {
      ended = !scan.next();
      ready = !ended && (filter.isEmpty() || filter.passes(EntryLeaves.tags(scan.value())));
    }
    return ready;
  }

  @Override
  public Entry next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    ready = false;
    return EntryLeaves.decode(scan);
  }
}
