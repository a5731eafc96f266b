package dev.prefixd.bench.server;

import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.AutocompleteResponse;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * What gRPC alone costs: a server that answers on the transport thread, with replies it has ready.
 */
public final class ConstantServer extends PrefixSearchServiceGrpc.PrefixSearchServiceImplBase {
  /** Fixed, as prefixd's is, which saves the pings with which gRPC would tune it. */
  private static final int INBOUND_WINDOW_BYTES = 128 << 10;

  private final SuggestResponse suggestions;
  private final SearchResponse batch;
  private final long batches;

  private ConstantServer(SuggestResponse suggestions, SearchResponse batch, long batches) {
    this.suggestions = suggestions;
    this.batch = batch;
    this.batches = batches;
  }

  /**
   * Takes a port, the files of a SuggestResponse and a SearchResponse, and the batches per Search.
   */
  public static void main(String[] args) throws IOException, InterruptedException {
    NettyServerBuilder.forAddress(Loopback.socketAddress(Integer.parseInt(args[0])))
        .directExecutor()
        .flowControlWindow(INBOUND_WINDOW_BYTES)
        .addService(
            new ConstantServer(
                SuggestResponse.parseFrom(Files.readAllBytes(Path.of(args[1]))),
                SearchResponse.parseFrom(Files.readAllBytes(Path.of(args[2]))),
                Long.parseLong(args[3])))
        .build()
        .start()
        .awaitTermination();
  }

  @Override
  public void suggest(SuggestRequest request, StreamObserver<SuggestResponse> responses) {
    responses.onNext(suggestions);
    responses.onCompleted();
  }

  @Override
  public StreamObserver<AutocompleteRequest> autocomplete(
      StreamObserver<AutocompleteResponse> responses) {
    return Stubs.observer(
        request ->
            responses.onNext(
                AutocompleteResponse.newBuilder()
                    .setSequence(request.getSequence())
                    .setResult(suggestions)
                    .build()),
        failure -> {},
        responses::onCompleted);
  }

  @Override
  public void search(SearchRequest request, StreamObserver<SearchResponse> observer) {
    ServerCallStreamObserver<SearchResponse> responses =
        (ServerCallStreamObserver<SearchResponse>) observer;
    responses.setOnReadyHandler(
        new Runnable() {
          private long left = batches;

          @Override
          public void run() {
            while (left > 0 && responses.isReady()) {
              responses.onNext(batch);
              if (--left == 0) {
                responses.onCompleted();
              }
            }
          }
        });
  }
}
