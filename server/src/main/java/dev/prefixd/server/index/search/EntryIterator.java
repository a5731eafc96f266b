package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.trie.Scan;
import java.util.Iterator;
import java.util.NoSuchElementException;
import org.jspecify.annotations.Nullable;

/** The entries of a scan that pass a filter. */
final class EntryIterator implements Iterator<Entry> {
  private final Scan scan;
  private final TagFilter filter;
  private @Nullable Entry next;
  private boolean ended;

  EntryIterator(Scan scan, TagFilter filter) {
    this.scan = scan;
    this.filter = filter;
  }

  @Override
  public boolean hasNext() {
    while (next == null && !ended) {
      ended = !scan.next();
      if (!ended) {
        Entry entry = EntryLeaves.decode(scan);
        next = filter.passes(entry.tags()) ? entry : null;
      }
    }
    return next != null;
  }

  @Override
  public Entry next() {
    Entry entry = hasNext() ? next : null;
    if (entry == null) {
      throw new NoSuchElementException();
    }
    next = null;
    return entry;
  }
}
