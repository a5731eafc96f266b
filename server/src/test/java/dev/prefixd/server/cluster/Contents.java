package dev.prefixd.server.cluster;

import com.google.common.collect.ImmutableList;
import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.query.StopCheck;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What catalogs hold, and entries to fill them with. */
public final class Contents {
  private Contents() {}

  public static Map<String, List<Entry>> of(Catalog catalog) {
    Map<String, List<Entry>> contents = new TreeMap<>();
    for (IndexStats index : catalog.stats()) {
      SearchQuery all = SearchQuery.of(Match.prefix(""));
      contents.put(
          index.name(),
          ImmutableList.copyOf(catalog.view(index.name()).search(all, StopCheck.NONE)));
    }
    return contents;
  }

  /** Distinct entries whose payloads add up to so many megabytes. */
  static List<Entry> megabytes(String prefix, int megabytes) {
    return IntStream.range(0, megabytes * 32)
        .mapToObj(
            i -> {
              ByteString payload = ByteString.copyFromUtf8("%08d".formatted(i).repeat(4096));
              return new Entry("%s%04d".formatted(prefix, i), "", i, payload, List.of(), List.of());
            })
        .toList();
  }
}
