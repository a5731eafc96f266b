package dev.prefixd.server.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.client.Suggestion;
import dev.prefixd.server.catalog.MemoryLog;
import dev.prefixd.server.rpc.RpcServer;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.ConnectivityState;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.lang.ref.Reference;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The SDK against a server that goes away and comes back on the same port. */
@Timeout(120)
class SdkRestartTest {
  private final MemoryLog log = new MemoryLog();
  private RpcServer server;
  private PrefixClient client;
  private int port;

  @BeforeEach
  void start() throws IOException {
    serve(log);
    client = PrefixClient.builder("127.0.0.1:" + port).timeout(Duration.ofSeconds(60)).build();
  }

  @AfterEach
  void stop() throws IOException {
    client.close();
    server.close();
    log.close();
  }

  private void serve(MemoryLog data) throws IOException {
    server = RpcServer.on(new InetSocketAddress(InetAddress.getLoopbackAddress(), port)).start();
    port = server.address().getPort();
    server.serve(data);
  }

  @Test
  void aSearchAndSuggestionsCarryOnAfterARestart() throws IOException {
    Index index = client.defaultIndex();
    byte[] payload = new byte[8 << 10];
    List<Entry> entries =
        IntStream.range(1000, 3000).mapToObj(i -> Entry.of("t" + i).withPayload(payload)).toList();
    index.load(entries);
    index.suggest("t");
    List<Entry> read = new ArrayList<>();

    try (Stream<Entry> all = index.search("")) {
      Iterator<Entry> rest = all.iterator();
      read.add(rest.next());
      server.close();
      serve(log);
      index.put("u", 1);
      rest.forEachRemaining(read::add);
    }

    // Only a search that was resumed can see the later entry.
    assertThat(read.remove(read.size() - 1)).isEqualTo(Entry.of("u", 1));
    assertThat(read).isEqualTo(entries);
    assertThat(index.suggest("u")).hasSize(1);
  }

  /** A call that never closes keeps what it has received, in memory that no collector frees. */
  @Test
  void aSearchAbandonedAfterItsConnectionBrokeStillCloses() throws IOException {
    byte[] payload = new byte[8 << 10];
    client
        .defaultIndex()
        .load(
            IntStream.range(0, 2000)
                .mapToObj(i -> Entry.of("t" + i).withPayload(payload))
                .toList());
    ManagedChannel channel =
        Grpc.newChannelBuilder("127.0.0.1:" + port, InsecureChannelCredentials.create()).build();
    AtomicReference<Metadata> trailers = new AtomicReference<>();
    Channel watched =
        ClientInterceptors.intercept(
            channel,
            MetadataUtils.newCaptureMetadataInterceptor(new AtomicReference<>(), trailers));

    try (PrefixClient own = PrefixClient.builder(watched).build()) {
      try (Stream<Entry> all = own.defaultIndex().search("")) {
        Iterator<Entry> rest = all.iterator();
        try {
          assertThat(rest.next().term()).isEqualTo("t0");
          server.close();
          await().until(() -> channel.getState(false) != ConnectivityState.READY);
          assertThat(trailers).hasNullValue();
        } finally {
          // Were it collected, its cleaner would close the search before the connection breaks.
          Reference.reachabilityFence(rest);
        }
      }

      await().until(() -> trailers.get() != null);
    } finally {
      channel.shutdownNow();
    }
  }

  @Test
  void aServerThatCameBackEmptyIsExplainedUntilAWriteProvesIt() throws IOException {
    Index index = client.defaultIndex();
    IntStream.range(0, 5).forEach(i -> index.increment("old", 1));
    server.close();

    try (MemoryLog empty = new MemoryLog()) {
      serve(empty);
      Index hasty = index.withTimeout(Duration.ofMillis(200));
      await()
          .atMost(Duration.ofSeconds(60))
          .untilAsserted(
              () ->
                  assertThatThrownBy(() -> hasty.suggest("o"))
                      .isInstanceOf(PrefixException.ServerBehind.class));

      index.put("new", 1);

      assertThat(index.suggest("")).extracting(Suggestion::term).containsExactly("new");
    }
  }
}
