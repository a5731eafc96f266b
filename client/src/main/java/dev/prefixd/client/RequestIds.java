package dev.prefixd.client;

import java.util.UUID;

/**
 * Makes the ids of writes. A secure random number costs more than building the request, so the ids
 * of one millisecond count up from a single draw. No draw lasts longer, lest copies of a process
 * that were restored from one snapshot go on with the same ids.
 */
final class RequestIds {
  private long drawnAtMillis = Long.MIN_VALUE;
  private long high;
  private long low;

  String next() {
    return nextAt(System.currentTimeMillis()).toString();
  }

  synchronized UUID nextAt(long nowMillis) {
    if (nowMillis != drawnAtMillis) {
      UUID draw = UUID.randomUUID();
      drawnAtMillis = nowMillis;
      high = draw.getMostSignificantBits();
      low = draw.getLeastSignificantBits();
    }
    return new UUID(high, low++);
  }
}
