package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.trie.StreamSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A Load that is large enough for other threads to build its segment. */
class LargeLoadTest {
  private static final CompactionPolicy SMALL_SORTS =
      new CompactionPolicy(100, 8, 1 << 20, 1 << 18);

  @ParameterizedTest
  @EnumSource(names = {"WORDS", "RELEVANCE"})
  void withoutIdsGivesTheBytesThatOneThreadGives(Matching matching) throws IOException {
    try (Catalog two = new Catalog(new HeapBlobStore(), SMALL_SORTS);
        Catalog one = new Catalog(new HeapBlobStore(), SMALL_SORTS, Runnable::run)) {
      assertThat(load(two, matching)).isEqualTo(load(one, matching));
    }
  }

  @Test
  void aTermWhoseIdsSpanBothHalvesKeepsItsBestInView() throws IOException {
    List<Entry> entries =
        IntStream.range(0, 12_000)
            .mapToObj(i -> Entry.of("term " + i % 2, "id" + i, 12_000 - i))
            .toList();
    SuggestQuery distinct = new SuggestQuery(Match.prefix("term"), TagFilter.NONE, 5, 0, true);
    try (TestIndex index =
        TestIndex.in(new Catalog(new HeapBlobStore(), TestIndex.ON_REQUEST), TestIndex.WORDS)) {
      index.load(entries, true);
      IndexAudit.check(index.view());
      int deleted = 0;
      for (int upTo : new int[] {0, 5998, 6000, 6002, 6004}) {
        index.delete(entries.subList(deleted, upTo).stream().map(Entry::key).toList());
        deleted = upTo;

        assertThat(index.suggest(distinct))
            .extracting(Suggestion::entry)
            .isEqualTo(entries.subList(upTo, upTo + 2));
      }
    }
  }

  @Test
  void failsWithWhatAnyOfItsThreadsMet() throws IOException {
    AtomicInteger left = new AtomicInteger(Integer.MAX_VALUE);
    BlobStore heap = new HeapBlobStore();
    BlobStore failing =
        new BlobStore() {
          @Override
          public Writer create() throws IOException {
            return heap.create();
          }

          @Override
          public Writer createScratch() throws IOException {
            if (left.decrementAndGet() == 0) {
              throw new IOException("no space left");
            }
            return heap.createScratch();
          }
        };
    try (Catalog catalog = new Catalog(failing, SMALL_SORTS)) {
      load(catalog, Matching.RELEVANCE);
      int files = Integer.MAX_VALUE - left.get();
      for (int failed = files; failed > 0; failed -= 1 + (files - failed) / 2) {
        left.set(failed);
        assertThatThrownBy(() -> load(catalog, Matching.RELEVANCE))
            .isInstanceOf(IOException.class)
            .hasMessage("no space left");
      }
    }
  }

  @Test
  void mayComeToASingleEntry() {
    IndexOptions options = new IndexOptions(Matching.RELEVANCE, Infix.NONE);
    try (TestIndex index = TestIndex.in(new Catalog(new HeapBlobStore(), SMALL_SORTS), options)) {
      index.load(
          IntStream.rangeClosed(1, 12_000).mapToObj(i -> Entry.of("new york", i)).toList(), true);

      assertThat(index.suggest(SuggestQuery.of(Match.prefix("yo"), 5)))
          .extracting(Suggestion::entry)
          .containsExactly(Entry.of("new york", 12_000));
    }
  }

  private static byte[] load(Catalog catalog, Matching matching) throws IOException {
    Random random = new Random(7);
    try (BaseBuilder builder = catalog.newBase(new IndexOptions(matching, Infix.NONE))) {
      for (int i = 0; i < 12_000; i++) {
        builder.add(Entry.of(word(random) + " " + word(random), random.nextInt(50)));
      }
      Base base = builder.finish();
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      StreamSink out = new StreamSink(bytes);
      out.copy(base.bytes(), 0, base.bytes().length());
      out.flush();
      return bytes.toByteArray();
    }
  }

  private static String word(Random random) {
    return Integer.toString(random.nextInt(5000), Character.MAX_RADIX);
  }
}
