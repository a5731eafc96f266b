package dev.prefixd.bench.soak;

import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.soak.Findings.Event;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;

/** Starts work of every kind and leaves: by cancelling, by a deadline, or by a reset connection. */
final class RudeClient implements Client {
  private static final int LOADED_ENTRIES = 2000;
  private static final int KEYSTROKES = 20;
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final SplittableRandom random = new SplittableRandom(5);
  private final SoakContext context;
  private final ManagedChannel connection;

  RudeClient(SoakContext context) {
    this.context = context;
    this.connection = Loopback.channel(context.server().port());
  }

  @Override
  public void step() throws IOException, InterruptedException {
    switch (random.nextInt(3)) {
      case 0 -> {
        List<ClientCall<?, ?>> calls = startWork(connection, CallOptions.DEFAULT);
        calls.forEach(call -> call.cancel("gone", null));
        context.findings().add(Event.CANCELLED_CALL, calls.size());
      }
      case 1 -> {
        CallOptions soon =
            CallOptions.DEFAULT.withDeadlineAfter(Duration.ofMillis(random.nextInt(5, 100)));
        context.findings().add(Event.CANCELLED_CALL, startWork(connection, soon).size());
      }
      default -> vanish();
    }
    Thread.sleep(100);
  }

  @Override
  public void close() {
    connection.shutdownNow();
  }

  private void vanish() throws IOException, InterruptedException {
    Relay relay = new Relay(context.server().port());
    ManagedChannel channel = Loopback.channel(relay.port());
    try (relay) {
      startWork(channel, CallOptions.DEFAULT);
    } finally {
      channel.shutdownNow();
    }
    context.findings().add(Event.VANISHED_CLIENT, 1);
  }

  private List<ClientCall<?, ?>> startWork(Channel channel, CallOptions options)
      throws InterruptedException {
    // Connects, so that what follows reaches the server, and keeps pace with a slow machine.
    var unused =
        HealthGrpc.newBlockingStub(channel)
            .withDeadlineAfter(PATIENCE)
            .check(HealthCheckRequest.getDefaultInstance());

    var search = start(channel, PrefixSearchServiceGrpc.getSearchMethod(), options);
    search.sendMessage(SearchRequest.getDefaultInstance());
    search.halfClose();

    var scan = start(channel, PrefixSearchServiceGrpc.getSuggestMethod(), options);
    scan.sendMessage(SuggestRequest.newBuilder().setPattern("*0*1*2*").build());
    scan.halfClose();

    var typing = start(channel, PrefixSearchServiceGrpc.getAutocompleteMethod(), options);
    for (int i = 0; i < KEYSTROKES; i++) {
      SuggestRequest.Builder query =
          SuggestRequest.newBuilder().setPrefix(context.someStart(random, 6)).setFuzzy(true);
      typing.sendMessage(AutocompleteRequest.newBuilder().setQuery(query).build());
    }

    // Never finished. Were it applied, it would wipe the index, and every reader would notice.
    var load = start(channel, PrefixSearchServiceGrpc.getLoadMethod(), options);
    LoadRequest.Builder entries = LoadRequest.newBuilder().setReplace(true);
    for (int i = 0; i < LOADED_ENTRIES; i++) {
      entries.addEntries(Entry.newBuilder().setTerm("abandoned " + i));
    }
    load.sendMessage(entries.build());
    context.findings().add(Event.ABANDONED_LOAD, 1);

    Thread.sleep(random.nextInt(20, 200));
    return List.of(search, scan, typing, load);
  }

  private static <Q, A> ClientCall<Q, A> start(
      Channel channel, MethodDescriptor<Q, A> method, CallOptions options) {
    ClientCall<Q, A> call = channel.newCall(method, options);
    call.start(new ClientCall.Listener<>() {}, new Metadata());
    call.request(2);
    return call;
  }
}
