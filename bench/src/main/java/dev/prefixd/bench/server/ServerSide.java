package dev.prefixd.bench.server;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the server benchmark measures. */
enum ServerSide implements Side {
  SDK_64(reference("prefixd, SDK, fresh index")),
  TUNED_64(PREFIXD),
  CLICKED_64(PREFIXD),
  REDIS_64(peer("Redis FT.SUGGET")),
  SDK_1(PREFIXD),
  REDIS_1(peer("Redis FT.SUGGET")),
  UNARY_64(PREFIXD),
  SEARCH(PREFIXD),
  SEARCH_REDIS(peer("Redis ZRANGEBYLEX")),
  P99_WRITING(PREFIXD),
  P99_QUIET(reference("prefixd, no writes"));

  private final Contender contender;

  ServerSide(Contender contender) {
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }
}
