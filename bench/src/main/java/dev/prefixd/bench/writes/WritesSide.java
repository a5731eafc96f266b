package dev.prefixd.bench.writes;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** What the writes benchmark measures. */
enum WritesSide implements Side {
  BARE_CLICK,
  CLICK,
  LARGE_CLICK,
  LARGE_DELTA,
  WRITTEN,
  WRITTEN_WITH_COMPACT,
  PUT,
  UPDATE,
  RENAME,
  DELETE,
  DELETE_IN_TENTH,
  WAIT,
  DISK_WAIT,
  LARGE_WAIT,
  LARGE_DISK_WAIT;

  @Override
  public Contender contender() {
    return switch (this) {
      case BARE_CLICK -> Contender.reference("a click on a bare term");
      case PUT -> Contender.reference("a put of the record");
      case DELETE_IN_TENTH -> Contender.reference("in a tenth of the entries");
      case DISK_WAIT, LARGE_DISK_WAIT -> Contender.reference("a bare fsync");
      default -> Contender.PREFIXD;
    };
  }
}
