package dev.prefixd.bench.server;

import static dev.prefixd.bench.load.Clients.MANY;

import com.google.common.io.Closer;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Redis;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.text.Folding;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sets up the sides whose figure is a rate. A peer is started when the first side needs it. */
final class Rates implements AutoCloseable {
  private static final int REDIS_PAGE = 1000;

  private final Corpus corpus;
  private final Run run;
  private final String[] prefixes;
  private final Stubs stubs;
  private final String address;
  private final PrefixClient client;
  private final Index index;
  private final Closer closer = Closer.create();

  private @Nullable Redis suggestions;
  private boolean sdkChecked;

  Rates(Corpus corpus, ServerProcess server, Run run) {
    this.corpus = corpus;
    this.run = run;
    prefixes = Queries.prefixes(corpus);
    stubs = new Stubs(server.channel());
    address = server.address();
    client = Clients.connect(address);
    closer.register(client::close);
    index = client.defaultIndex();
  }

  /** Checks the side's answers, and returns its turn. */
  Schedule.Turn prepare(ServerSide side) throws IOException {
    Rotation queries = new Rotation(prefixes);
    return switch (side) {
      case SDK_64 -> ClosedLoop.of(MANY, sdk(queries));
      case TUNED_64 -> ClosedLoop.of(MANY, tuned(queries));
      case CLICKED_64 -> ClosedLoop.of(MANY, clicked(queries));
      case SDK_1 -> ClosedLoop.of(1, sdk(queries));
      case REDIS_64 -> redis(MANY, queries);
      case REDIS_1 -> redis(1, queries);
      case UNARY_64 -> ClosedLoop.of(MANY, unary(queries));
      case SEARCH -> search();
      case SEARCH_REDIS -> redisSearch();
      case P99_WRITING, P99_QUIET -> throw new IllegalArgumentException(side + " is no rate");
    };
  }

  private Call sdk(Rotation queries) {
    if (!sdkChecked) {
      Clients.checkSuggestions(index, corpus, prefixes);
      sdkChecked = true;
    }
    return () -> index.suggestAsync(queries.next());
  }

  private Call tuned(Rotation queries) {
    PrefixClient tuned = Clients.connectTuned(address);
    closer.register(tuned::close);
    Index sameIndex = tuned.defaultIndex();
    Clients.checkSuggestions(sameIndex, corpus, prefixes);
    return () -> sameIndex.suggestAsync(queries.next());
  }

  private Call clicked(Rotation queries) {
    Index clicked = closer.register(new ClickedIndex(client, corpus, prefixes, run)).index();
    return () -> clicked.suggestAsync(queries.next());
  }

  private Call unary(Rotation queries) {
    Agreement.exactTopTen(
        "prefixd's Suggest",
        corpus,
        Folding.FOLDED,
        prefixes,
        prefix ->
            stubs.suggest(prefix).join().getSuggestionsList().stream()
                .map(found -> new Hit(found.getEntry().getTerm(), found.getEntry().getWeight()))
                .toList());
    return stubs.unary(queries);
  }

  private Schedule.Turn redis(int inFlight, Rotation queries) throws IOException {
    if (suggestions == null) {
      suggestions = newRedis();
      RedisSuggestions.load(suggestions, corpus, run);
      RedisSuggestions.check(suggestions, corpus, prefixes);
    }
    return suggestions.pipelined(
        inFlight, () -> Redis.Request.suggest(queries.next(), Agreement.TOP));
  }

  private Schedule.Turn search() {
    List<Hit> found = new ArrayList<>();
    stubs.searchAll(
        batch ->
            batch.getEntriesList().forEach(e -> found.add(new Hit(e.getTerm(), e.getWeight()))));
    checkHoldsCorpus("prefixd's Search", found, /* weighted= */ true);
    return scans(stubs::countAll);
  }

  private Schedule.Turn redisSearch() throws IOException {
    Redis redis = newRedis();
    // ZRANGEBYLEX needs equal scores, so Redis holds and sends no weights.
    redis.pipe(
        Redis.writeRequests(
            run.scratch().resolve("sorted.resp"),
            corpus.size(),
            i -> Redis.Request.addSorted(corpus.term(i), 0)));
    List<Hit> found = new ArrayList<>();
    page(redis, terms -> terms.forEach(term -> found.add(new Hit(term, 0))));
    checkHoldsCorpus("Redis", found, /* weighted= */ false);
    return scans(() -> page(redis, terms -> {}));
  }

  private static long page(Redis redis, Consumer<List<String>> reader) {
    long count = 0;
    for (String last = ""; ; ) {
      List<String> terms = redis.terms(Redis.Request.pageAfter(last, REDIS_PAGE));
      reader.accept(terms);
      count += terms.size();
      if (terms.size() < REDIS_PAGE) {
        return count;
      }
      last = terms.get(terms.size() - 1);
    }
  }

  /** Whatever the order: Redis sorts by bytes, and a folded index by keys. */
  private void checkHoldsCorpus(String who, List<Hit> found, boolean weighted) {
    Agreement.same(who, "number of entries", corpus.size(), found.size());
    List<Hit> expected =
        IntStream.range(0, corpus.size())
            .mapToObj(i -> new Hit(corpus.term(i), weighted ? corpus.weight(i) : 0))
            .sorted(Comparator.comparing(Hit::term))
            .toList();
    found.sort(Comparator.comparing(Hit::term));
    for (int i = 0; i < expected.size(); i++) {
      Agreement.same(who, "all entries", expected.get(i), found.get(i));
    }
  }

  /** A turn of whole scans, whose figure is entries per second. */
  private static Schedule.Turn scans(LongSupplier scan) {
    return length -> {
      long start = System.nanoTime();
      long entries = 0;
      do {
        entries += scan.getAsLong();
      } while (System.nanoTime() - start < length.toNanos());
      return entries / Schedule.secondsSince(start);
    };
  }

  private Redis newRedis() throws IOException {
    Redis redis = Redis.inMemory(run.scratch());
    closer.register(redis::close);
    return redis;
  }

  @Override
  public void close() throws IOException {
    closer.close();
  }
}
