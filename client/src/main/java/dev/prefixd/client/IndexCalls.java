package dev.prefixd.client;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.FieldMask;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CompactRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteIndexRequest;
import dev.prefixd.v1.DeleteIndexResponse;
import dev.prefixd.v1.DeleteMatchingResponse;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeletePrefixResponse;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.DeleteResponse;
import dev.prefixd.v1.GetIndexRequest;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.UpdateIndexRequest;
import dev.prefixd.v1.UpdateIndexResponse;
import dev.prefixd.v1.UpdateRequest;
import dev.prefixd.v1.UpdateResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Makes the calls on one index, not yet started, for its blocking and asynchronous methods alike.
 */
final class IndexCalls {
  private static final Duration SLOW_TIMEOUT = Duration.ofHours(1);

  final Session session;
  final String name;
  private final @Nullable Duration chosenTimeout;
  private final Duration timeout;
  private final boolean keepWeights;

  IndexCalls(Session session, String name) {
    this(session, name, null, false);
  }

  private IndexCalls(
      Session session, String name, @Nullable Duration chosenTimeout, boolean keepWeights) {
    this.session = session;
    this.name = Arguments.text("index", name).isEmpty() ? "default" : name;
    this.chosenTimeout = chosenTimeout;
    this.timeout = chosenTimeout == null ? session.timeout : chosenTimeout;
    this.keepWeights = keepWeights;
  }

  IndexCalls withTimeout(Duration chosen) {
    return new IndexCalls(session, name, chosen, keepWeights);
  }

  IndexCalls withKeepWeights(boolean keep) {
    return new IndexCalls(session, name, chosenTimeout, keep);
  }

  Call<Results<Suggestion>> suggest(SuggestQuery query, String inputId) {
    return new SuggestCall(session, timeout, name, query, inputId);
  }

  SearchReader search(SearchQuery query) {
    return new SearchReader(session, timeout, query.request.toBuilder().setIndex(name).build());
  }

  Call<Page> page(SearchQuery query) {
    return new PageCall(session, search(query), query.request.getLimit());
  }

  Call<Optional<Entry>> get(EntryKey key) {
    var request = GetRequest.newBuilder().setIndex(name).setTerm(key.term()).setId(key.id());
    return UnaryCall.read(
        session,
        timeout,
        Methods.GET,
        revision -> request.setMinRevision(revision).build(),
        reply -> reply.hasEntry() ? Optional.of(new Entry(reply.getEntry())) : Optional.empty());
  }

  Call<Long> count(String prefix, Collection<String> tags) {
    var request =
        CountRequest.newBuilder()
            .setIndex(name)
            .setPrefix(Arguments.text("prefix", prefix))
            .addAllTags(Arguments.texts("tags", tags));
    return UnaryCall.read(
        session,
        timeout,
        Methods.COUNT,
        revision -> request.setMinRevision(revision).build(),
        CountResponse::getCount);
  }

  Call<Results<Entry>> prefixesOf(String text, int limit) {
    var request =
        PrefixesOfRequest.newBuilder()
            .setIndex(name)
            .setText(Arguments.text("text", text))
            .setLimit(Arguments.unsigned("limit", limit));
    return UnaryCall.read(
        session,
        timeout,
        Methods.PREFIXES_OF,
        revision -> request.setMinRevision(revision).build(),
        reply ->
            new Results<>(
                reply.getEntriesList(), Entry::new, reply.getTruncated(), reply.getRevision()));
  }

  Call<String> commonPrefix(String prefix) {
    var request =
        CommonPrefixRequest.newBuilder().setIndex(name).setPrefix(Arguments.text("prefix", prefix));
    return UnaryCall.read(
        session,
        timeout,
        Methods.COMMON_PREFIX,
        revision -> request.setMinRevision(revision).build(),
        CommonPrefixResponse::getText);
  }

  Call<PutResult> put(Collection<Entry> entries) {
    List<dev.prefixd.v1.Entry> messages = new ArrayList<>(entries.size());
    for (Entry entry : entries) {
      messages.add(entry.message);
    }
    return Batches.send(session, messages, this::putBatch, PutResult::followedBy);
  }

  private Call<PutResult> putBatch(List<dev.prefixd.v1.Entry> entries) {
    return new WriteCall<>(
        session,
        timeout,
        Methods.PUT,
        id ->
            PutRequest.newBuilder()
                .setIndex(name)
                .addAllEntries(entries)
                .setKeepWeights(keepWeights)
                .setRequestId(id)
                .build(),
        reply -> new PutResult(reply.getCreated(), reply.getReplaced(), reply.getRevision()));
  }

  Call<Boolean> update(EntryUpdate update) {
    return updateBatch(List.of(update), reply -> reply.getUpdated() > 0);
  }

  Call<UpdateResult> updateAll(Collection<EntryUpdate> updates) {
    return updateBatch(updates, UpdateResult::new);
  }

  private <T> Call<T> updateBatch(
      Collection<EntryUpdate> updates, Function<UpdateResponse, T> answer) {
    var request = UpdateRequest.newBuilder().setIndex(name);
    updates.forEach(update -> request.addUpdates(update.message));
    return new WriteCall<>(
        session, timeout, Methods.UPDATE, id -> request.setRequestId(id).build(), answer);
  }

  Call<Boolean> delete(EntryKey key) {
    return deleteBatch(List.of(key.message), reply -> reply.getDeleted() > 0);
  }

  Call<Long> deleteAll(Collection<EntryKey> keys) {
    return Batches.send(
        session,
        keys.stream().map(key -> key.message).toList(),
        batch -> deleteBatch(batch, DeleteResponse::getDeleted),
        Long::sum);
  }

  private <T> Call<T> deleteBatch(
      List<dev.prefixd.v1.EntryKey> keys, Function<DeleteResponse, T> answer) {
    return new WriteCall<>(
        session,
        timeout,
        Methods.DELETE,
        id -> DeleteRequest.newBuilder().setIndex(name).addAllKeys(keys).setRequestId(id).build(),
        answer);
  }

  Call<Long> deletePrefix(String prefix, boolean all) {
    var request =
        DeletePrefixRequest.newBuilder()
            .setIndex(name)
            .setPrefix(Arguments.text("prefix", prefix))
            .setAll(all);
    return UnaryCall.write(
        session,
        timeout,
        Methods.DELETE_PREFIX,
        id -> request.setRequestId(id).build(),
        DeletePrefixResponse::getDeleted);
  }

  Call<Long> deleteMatching(TagFilter filter) {
    return UnaryCall.write(
        session,
        timeout,
        Methods.DELETE_MATCHING,
        id -> filter.request.toBuilder().setIndex(name).setRequestId(id).build(),
        DeleteMatchingResponse::getDeleted);
  }

  Call<Entry> increment(EntryKey key, double delta) {
    var request =
        IncrementRequest.newBuilder()
            .setIndex(name)
            .setTerm(key.term())
            .setId(key.id())
            .setDelta(delta);
    return new WriteCall<>(
        session,
        timeout,
        Methods.INCREMENT,
        id -> request.setRequestId(id).build(),
        reply -> new Entry(reply.getEntry()));
  }

  Call<LoadResult> load(Iterable<Entry> source, boolean replace) {
    requireNonNull(source, "source");
    LoadRequest header =
        LoadRequest.newBuilder()
            .setIndex(name)
            .setReplace(replace)
            .setKeepWeights(keepWeights)
            .build();
    return new BlockingCall<>(session, () -> Upload.run(session, chosenTimeout, header, source));
  }

  Call<IndexInfo> info() {
    return UnaryCall.read(
        session,
        timeout,
        Methods.GET_INDEX,
        revision -> GetIndexRequest.newBuilder().setName(name).setMinRevision(revision).build(),
        reply -> new IndexInfo(reply.getIndex()));
  }

  Call<IndexInfo> compact() {
    return slow(
        (now, time) ->
            UnaryCall.read(
                    session,
                    time,
                    Methods.COMPACT,
                    revision ->
                        CompactRequest.newBuilder().setName(name).setMinRevision(revision).build(),
                    reply -> new IndexInfo(reply.getIndex()))
                .await());
  }

  Call<IndexInfo> update(IndexOptions options) {
    return update(
        options,
        now -> {
          // An older server refuses the names of the newer options, so they go only where they
          // matter.
          List<String> paths = new ArrayList<>(List.of("matching", "infix", "synonyms"));
          if (now.hasNewerOptions()
              || options.identity() == Identity.ID
              || !options.searchFields().isEmpty()) {
            paths.addAll(List.of("search_fields", "identity"));
          }
          return paths;
        });
  }

  Call<IndexInfo> updateSynonyms(Collection<? extends Collection<String>> groups) {
    return update(IndexOptions.defaults().withSynonyms(groups), now -> List.of("synonyms"));
  }

  private Call<IndexInfo> update(IndexOptions options, Function<IndexInfo, List<String>> paths) {
    var request =
        UpdateIndexRequest.newBuilder()
            .setName(name)
            .setMatching(options.matchingMessage())
            .setInfix(options.infixMessage())
            .addAllSynonyms(options.synonymMessages())
            .addAllSearchFields(options.searchFields())
            .setIdentity(options.identityMessage());
    return slow(
        (now, time) -> {
          request.setUpdateMask(FieldMask.newBuilder().addAllPaths(paths.apply(now)));
          UpdateIndexResponse reply =
              UnaryCall.write(
                      session,
                      time,
                      Methods.UPDATE_INDEX,
                      id -> request.setRequestId(id).build(),
                      response -> response)
                  .await();
          return reply.hasIndex() ? new IndexInfo(reply.getIndex()) : info().await();
        });
  }

  /**
   * Does work that rewrites the index, given how the index stands and a timeout. That quick read
   * goes first, or a server that is down or behind would hold the call for the whole hour.
   */
  private <T> Call<T> slow(BiFunction<IndexInfo, Duration, T> work) {
    return new BlockingCall<>(
        session,
        () -> work.apply(info().await(), chosenTimeout == null ? SLOW_TIMEOUT : chosenTimeout));
  }

  Call<Index> create(IndexOptions options) {
    var request =
        CreateIndexRequest.newBuilder()
            .setName(name)
            .setMatching(options.matchingMessage())
            .setInfix(options.infixMessage())
            .addAllSynonyms(options.synonymMessages())
            .addAllSearchFields(options.searchFields())
            .setIdentity(options.identityMessage());
    return UnaryCall.write(
        session,
        timeout,
        Methods.CREATE_INDEX,
        id -> request.setRequestId(id).build(),
        reply -> new Index(this));
  }

  /**
   * Looks first, so that a token which may not create an index can still start on one that exists.
   */
  Call<Index> createIfAbsent(IndexOptions options) {
    requireNonNull(options, "options");
    return new BlockingCall<>(
        session,
        () -> {
          try {
            info().await();
            return new Index(this);
          } catch (PrefixException.NotFound absent) {
            try {
              return create(options).await();
            } catch (PrefixException.AlreadyExists createdMeanwhile) {
              return new Index(this);
            }
          }
        });
  }

  Call<@Nullable Void> drop() {
    return UnaryCall.<DeleteIndexRequest, DeleteIndexResponse, @Nullable Void>write(
        session,
        timeout,
        Methods.DELETE_INDEX,
        id -> DeleteIndexRequest.newBuilder().setName(name).setRequestId(id).build(),
        reply -> null);
  }
}
