package dev.prefixd.bench.storage;

import static dev.prefixd.bench.load.Clients.MANY;

import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Hit;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.harness.Schedule;
import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.bench.load.Call;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.ClosedLoop;
import dev.prefixd.bench.load.Redis;
import dev.prefixd.bench.load.Writes;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.Supplier;

/** Single-entry writes per second, with one and with many in flight. */
final class Writers {
  private Writers() {}

  static Map<StorageSide, Double> measure(Corpus corpus, Run run) throws IOException {
    try (ServerProcess diskServer = run.serveFolder("writers");
        ServerProcess memoryServer = run.serve("--in-memory");
        PrefixClient diskClient = Clients.connect(diskServer.address());
        PrefixClient memoryClient = Clients.connect(memoryServer.address());
        Redis redis = Redis.durable(run.scratch())) {
      Index disk = diskClient.defaultIndex();
      Index memory = memoryClient.defaultIndex();
      Writes toDisk = new Writes(corpus);
      Writes toMemory = new Writes(corpus);
      Writes toRedis = new Writes(corpus);
      Call diskPut = () -> toDisk.putNext(disk);
      Call memoryPut = () -> toMemory.putNext(memory);
      Supplier<Redis.Request> redisPut =
          () -> {
            Hit entry = toRedis.next();
            return Redis.Request.addSorted(entry.term(), entry.weight());
          };

      Map<StorageSide, Schedule.Turn> turns = new EnumMap<>(StorageSide.class);
      turns.put(StorageSide.DISK_1, ClosedLoop.of(1, diskPut));
      turns.put(StorageSide.DISK_64, ClosedLoop.of(MANY, diskPut));
      turns.put(StorageSide.MEMORY_1, ClosedLoop.of(1, memoryPut));
      turns.put(StorageSide.MEMORY_64, ClosedLoop.of(MANY, memoryPut));
      turns.put(StorageSide.REDIS_1, redis.pipelined(1, redisPut));
      turns.put(StorageSide.REDIS_64, redis.pipelined(MANY, redisPut));
      Map<StorageSide, Double> rates = run.schedule(25, 5, Duration.ofMillis(700)).run(turns);

      Clients.checkCount(disk, toDisk.count());
      Clients.checkCount(memory, toMemory.count());
      Agreement.same(
          "Redis", "number of entries", toRedis.count(), redis.number(Redis.Request.countSorted()));
      return rates;
    }
  }
}
