package dev.prefixd.bench.server;

import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.Channel;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Calls through the generated stubs, as a client in another language would. */
final class Stubs {
  private final PrefixSearchServiceGrpc.PrefixSearchServiceStub stub;

  Stubs(Channel channel) {
    stub = PrefixSearchServiceGrpc.newStub(channel);
  }

  CompletableFuture<SuggestResponse> suggest(String prefix) {
    CompletableFuture<SuggestResponse> answer = new CompletableFuture<>();
    stub.suggest(
        request(prefix), observer(answer::complete, answer::completeExceptionally, () -> {}));
    return answer;
  }

  Call unary(Rotation queries) {
    return () -> suggest(queries.next());
  }

  /** Streams the whole index. */
  void searchAll(Consumer<SearchResponse> reader) {
    CompletableFuture<Void> end = new CompletableFuture<>();
    stub.search(
        SearchRequest.getDefaultInstance(),
        observer(reader, end::completeExceptionally, () -> end.complete(null)));
    end.orTimeout(Clients.PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
  }

  long countAll() {
    LongAdder entries = new LongAdder();
    searchAll(batch -> entries.add(batch.getEntriesCount()));
    return entries.sum();
  }

  private static SuggestRequest request(String prefix) {
    return SuggestRequest.newBuilder().setPrefix(prefix).build();
  }

  private static <T> StreamObserver<T> observer(
      Consumer<T> onNext, Consumer<Throwable> onError, Runnable onCompleted) {
    return new StreamObserver<>() {
      @Override
      public void onNext(T message) {
        onNext.accept(message);
      }

      @Override
      public void onError(Throwable failure) {
        onError.accept(failure);
      }

      @Override
      public void onCompleted() {
        onCompleted.run();
      }
    };
  }
}
