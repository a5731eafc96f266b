package dev.prefixd.server.catalog;

import dev.prefixd.server.index.View;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.query.StopCheck;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;

/**
 * About how many keys a change writes to an index, where long texts and values count as the keys
 * that would take as long; or {@link #FREES} for a change that drops what is pending, and so must
 * never wait for room. It stops counting once it has passed {@code maxInline}.
 */
record Cost(View index, long maxInline) implements Change.Visitor<Long, RuntimeException> {
  static final long FREES = -1;

  private static final int KEYS_PER_ENTRY_WITH_SECONDARY_KEYS = 8;

  /** For text that is cut into words. In Chinese each character is one, but a short one. */
  private static final int CHARS_PER_WORD = 4;

  /** For what is only copied. */
  private static final int BYTES_PER_KEY = 256;

  /** For what is already packed, secondary keys and all. */
  private static final int PACKED_BYTES_PER_KEY = 32;

  @Override
  public Long put(Change.Put change) {
    return of(change.entries().iterator());
  }

  /** It cannot be prepared, and so only ever waits for room. */
  @Override
  public Long update(Change.Update change) {
    return 0L;
  }

  @Override
  public Long delete(Change.Delete change) {
    List<EntryKey> keys = change.keys();
    long least = ofEntries(keys.size());
    if (least > maxInline || keys.size() == 1 || !index.hasSecondaryKeys()) {
      return least;
    }
    try {
      return Math.max(least, of(keys.stream().map(index::get).filter(Objects::nonNull).iterator()));
    } catch (RejectedException badKey) {
      return least;
    }
  }

  @Override
  public Long deletePrefix(Change.DeletePrefix change) {
    return change.all() && change.prefix().isEmpty()
        ? FREES
        : ofFound(change.prefix(), TagFilter.NONE);
  }

  @Override
  public Long deleteMatching(Change.DeleteMatching change) {
    return ofFound("", change.filter());
  }

  @Override
  public Long increment(Change.Increment change) {
    return ofEntries(1);
  }

  @Override
  public Long load(Change.Load change) {
    if (change.replace() && !change.keepWeights()) {
      return FREES;
    }
    BlobStore.Blob packed = change.base().blob();
    long bytes = packed == null ? 0 : packed.bytes().length();
    return Math.max(ofEntries(change.base().entries()), bytes / PACKED_BYTES_PER_KEY);
  }

  @Override
  public Long createIndex(Change.CreateIndex change) {
    return 0L;
  }

  /** Any byte of the index may come to start a key, so only a tiny one is rebuilt in line. */
  @Override
  public Long updateIndex(Change.UpdateIndex change) {
    IndexStats size = index.stats();
    return size.entries() == 0
        ? 0
        : Math.max(
            KEYS_PER_ENTRY_WITH_SECONDARY_KEYS * size.entries(), size.bytes() / CHARS_PER_WORD);
  }

  @Override
  public Long deleteIndex(Change.DeleteIndex change) {
    return FREES;
  }

  private long ofFound(String prefix, TagFilter filter) {
    long least = ofEntries(index.countAtMost(prefix, filter));
    if (least > maxInline || !index.hasSecondaryKeys()) {
      return least;
    }
    SearchQuery query = new SearchQuery(Match.prefix(prefix), filter, false, "", null);
    return Math.max(least, of(index.search(query, StopCheck.NONE)));
  }

  private long of(Iterator<Entry> entries) {
    long keys = 0;
    while (keys <= maxInline && entries.hasNext()) {
      keys += of(entries.next());
    }
    return keys;
  }

  private long of(Entry entry) {
    IndexOptions options = index.options();
    long scopes = 1L + entry.tags().size();
    long nameChars = entry.term().length() + length(entry.aliases());
    long keys = ofEntries(1) + scopes * (1 + entry.aliases().size()) - 1;
    keys +=
        (scopes * nameChars + entry.payload().size() + length(entry.fields().values()))
            / BYTES_PER_KEY;
    if (options.matching().byWords()) {
      long chars = nameChars;
      for (String field : options.searchFields()) {
        chars += entry.fields().getOrDefault(field, "").length();
      }
      return keys + chars / CHARS_PER_WORD;
    }
    return switch (options.infix()) {
      case NONE -> keys;
      case WORDS -> keys + scopes * nameChars / CHARS_PER_WORD;
      case SUBSTRINGS -> keys + scopes * nameChars;
    };
  }

  private static long length(Collection<String> texts) {
    long length = 0;
    for (String text : texts) {
      length += text.length();
    }
    return length;
  }

  private long ofEntries(long entries) {
    return index.hasSecondaryKeys() ? KEYS_PER_ENTRY_WITH_SECONDARY_KEYS * entries : entries;
  }
}
