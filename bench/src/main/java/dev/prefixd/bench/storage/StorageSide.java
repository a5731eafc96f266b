package dev.prefixd.bench.storage;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the storage benchmark measures. */
enum StorageSide implements Side {
  FOLDER_ENGLISH(PREFIXD),
  FOLDER_POLISH(PREFIXD),
  START_POLISH(PREFIXD),
  START_EMPTY(reference("prefixd, empty")),
  IMPORT(PREFIXD),
  IMPORT_REDIS(peer("redis-cli --pipe, FT.SUGADD")),
  DISK_1(reference("prefixd, 1 writer")),
  DISK_64(PREFIXD),
  MEMORY_1(reference("prefixd, in memory")),
  MEMORY_64(reference("prefixd, in memory")),
  REDIS_1(peer("Redis, appendfsync always")),
  REDIS_64(peer("Redis, appendfsync always"));

  private final Contender contender;

  StorageSide(Contender contender) {
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }
}
