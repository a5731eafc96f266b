package dev.prefixd.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.EntryUpdate;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.TagFilter;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/**
 * What the clients of a {@link Workload} do in an index that goes by id. In its history, an entry's
 * id stands for its term.
 *
 * <p>The counter is clicked while it is renamed, put and reloaded, so any of those that loses a
 * click or lists the counter twice shows as a violation.
 */
final class RecordClients {
  final History history = new History();
  final String name;

  private final AtomicLong turns = new AtomicLong();

  RecordClients(PrefixClient client, String name) {
    this.name = name;
    client.createIndex(name, IndexOptions.defaults().withIdentity(Identity.ID)).put(counter(0));
  }

  private static Entry counter(long turn) {
    return Entry.of("name " + turn).withId(History.COUNTER).withField("turn", "" + turn);
  }

  void click(PrefixClient client) {
    long value =
        answerOf(
            () -> (long) client.index(name).increment(EntryKey.ofId(History.COUNTER), 1).weight());
    history.increments.add(new History.Increment(value));
  }

  void change(PrefixClient client) {
    long turn = turns.incrementAndGet();
    Index index = client.index(name).withKeepWeights(true);
    switch ((int) (turn % 4)) {
      case 0 -> answerOf(() -> index.put(counter(turn)).revision());
      case 1 -> answerOf(() -> index.replaceAll(List.of(counter(turn))).revision());
      case 2 -> {
        EntryUpdate rename = EntryUpdate.ofId(History.COUNTER).withTerm("renamed " + turn);
        answerOf(() -> index.updateAll(List.of(rename)).revision());
      }
      default -> addAndDeleteTenant(client, "tenant" + turn);
    }
  }

  private void addAndDeleteTenant(PrefixClient client, String tenant) {
    List<String> ids = List.of(tenant + "a", tenant + "z");
    Index index = client.index(name);
    long put =
        answerOf(
            () ->
                index
                    .putAll(
                        ids.stream().map(id -> Entry.of(id).withId(id).withTags(tenant)).toList())
                    .revision());
    long deleted =
        answerOf(
            () -> {
              assertThat(index.deleteMatching(TagFilter.tags(tenant))).isIn(0L, 2L);
              return client.revision();
            });
    // A put that went unanswered may apply after the deletion.
    history.deletions.add(new History.Write(ids, put == 0 ? 0 : deleted));
  }

  /** 0 for a write that may have been applied, or not. */
  private static long answerOf(LongSupplier write) {
    try {
      return write.getAsLong();
    } catch (PrefixException.Unavailable | PrefixException.DeadlineExceeded unanswered) {
      return 0;
    }
  }
}
