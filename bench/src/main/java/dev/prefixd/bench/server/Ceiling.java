package dev.prefixd.bench.server;

import com.google.protobuf.Message;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.v1.SearchResponse;
import dev.prefixd.v1.SuggestResponse;
import io.grpc.ManagedChannel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** A {@link ConstantServer} in a process of its own, whose replies are as large as prefixd's. */
final class Ceiling implements Closeable {
  private static final int SAMPLED_QUERIES = 1000;

  private final Child process;
  private final ManagedChannel channel;

  private Ceiling(Child process, ManagedChannel channel) {
    this.process = process;
    this.channel = channel;
  }

  static Ceiling imitating(Stubs prefixd, String[] prefixes, Run run) throws IOException {
    SuggestResponse suggestions =
        ofAverageSize(
            Arrays.stream(prefixes)
                .limit(SAMPLED_QUERIES)
                .map(prefix -> prefixd.suggest(prefix).join())
                .toList());
    List<SearchResponse> batches = new ArrayList<>();
    prefixd.searchAll(batches::add);
    SearchResponse batch = typicalBatch(batches);
    long entries = batches.stream().mapToLong(SearchResponse::getEntriesCount).sum();
    run.note(
        String.format(
            Locale.ROOT,
            "The constant replies: %d suggestions in %,d bytes, and batches of %,d entries in %,d bytes.",
            suggestions.getSuggestionsCount(),
            suggestions.getSerializedSize(),
            batch.getEntriesCount(),
            batch.getSerializedSize()));
    Path suggestionsFile =
        Files.write(run.scratch().resolve("suggest.pb"), suggestions.toByteArray());
    Path batchFile = Files.write(run.scratch().resolve("search.pb"), batch.toByteArray());
    int port = Loopback.freePort();
    List<String> args =
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            ConstantServer.class.getName(),
            Integer.toString(port),
            suggestionsFile.toString(),
            batchFile.toString(),
            Long.toString(Math.max(1, entries / batch.getEntriesCount())));
    Child process =
        Child.start(
            "the constant-reply server",
            Child.java(ServerProcess.withLauncherFlags(run.jvmArgs()), args),
            run.scratch().resolve("ceiling.log"));
    process.await(() -> Loopback.isListening(port));
    return new Ceiling(process, Loopback.channel(port));
  }

  static <T extends Message> T ofAverageSize(List<T> messages) {
    double mean = messages.stream().mapToInt(Message::getSerializedSize).average().orElseThrow();
    return Collections.min(
        messages,
        Comparator.comparingDouble(message -> Math.abs(message.getSerializedSize() - mean)));
  }

  /** Of the full batches, the one whose entries are closest to the average size. */
  static SearchResponse typicalBatch(List<SearchResponse> batches) {
    int largest = batches.stream().mapToInt(Message::getSerializedSize).max().orElseThrow();
    double mean =
        batches.stream().mapToDouble(Message::getSerializedSize).sum()
            / batches.stream().mapToDouble(SearchResponse::getEntriesCount).sum();
    return batches.stream()
        .filter(batch -> batch.getSerializedSize() > largest / 2)
        .min(
            Comparator.comparingDouble(
                batch ->
                    Math.abs((double) batch.getSerializedSize() / batch.getEntriesCount() - mean)))
        .orElseThrow();
  }

  ManagedChannel channel() {
    return channel;
  }

  @Override
  public void close() {
    channel.shutdownNow();
    process.close();
  }
}
