package dev.prefixd.server.catalog;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.RejectedException;
import java.nio.ByteBuffer;
import java.util.Iterator;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The answers to recent writes, by request id, in about 50 bytes each.
 *
 * <p>What it remembers depends on the sequence of writes alone, so that replays and replicas decide
 * alike. Ids age by the ledger's own clock, which follows the times of the writes but counts a gap
 * between two of them as five seconds at most: neither a long restart nor a wall clock that jumps
 * makes it forget an id whose client is still retrying.
 *
 * <p>The one exception changes no state. An Increment answers with its whole entry, and a ledger
 * that is half full keeps only the weight of that, so that entries never crowd out ids. A repeat
 * then gets the other parts as they are by then.
 *
 * <p>One thread at a time may use it, except that {@link #isFull} is for any thread.
 */
public final class RequestLedger {
  private static final int MAX_STEP_MILLIS = 5_000;
  private static final int RETENTION_MILLIS = 60_000 + MAX_STEP_MILLIS;
  private static final int TICK_MILLIS = 250;

  /** Stands for details that there was no room for. Those that are kept have the weight 0. */
  private static final Entry NOT_KEPT = Entry.of("", 1);

  private final long maxBytes;
  private final RequestDigest digest = new RequestDigest();

  private Receipts receipts = new Receipts();
  private RequestTable table = new RequestTable(receipts);

  /** Milliseconds. It wraps, so only differences have meaning. */
  private int clock;

  private volatile long lastWriteMillis;
  private volatile long bytes;

  /**
   * One remembered request.
   *
   * @param answer an Increment's weight, a Put's two counts, or any other change's one
   * @param time by the ledger's clock
   * @param details what an Increment answered with, if that is more than the request and the weight
   *     say. Its term is empty unless the request had another.
   */
  public record Receipt(
      long idHigh,
      long idLow,
      long revision,
      long answer,
      int fingerprint,
      int time,
      @Nullable Entry details) {
    int format() {
      return details == null ? 1 : details.term().isEmpty() ? details.format() : 3;
    }
  }

  /** A ledger that is full at a third of the heap. */
  public RequestLedger() {
    this(Runtime.getRuntime().maxMemory() / 3);
  }

  public RequestLedger(long maxBytes) {
    this.maxBytes = maxBytes;
  }

  /**
   * Returns the first answer to this request, if its id is remembered.
   *
   * @param current finds the entry that an Increment names, if the first answer was not kept whole
   * @throws RejectedException if the id is remembered for another request
   */
  public @Nullable Outcome find(Write write, Function<Change.Increment, @Nullable Entry> current) {
    if (write.requestId().isEmpty()) {
      return null;
    }
    ByteBuffer id = digest.hash(write.requestId());
    Receipt receipt = table.find(id.getLong(), id.getLong());
    return receipt == null ? null : answer(receipt, write, current);
  }

  private Outcome answer(
      Receipt receipt, Write write, Function<Change.Increment, @Nullable Entry> current) {
    if (receipt.fingerprint() != digest.fingerprint(write.change())) {
      throw new RejectedException(
          RejectedException.Reason.INVALID_ARGUMENT,
          "request_id was recently used for a different request; give each request its own");
    }
    if (write.change() instanceof Change.Increment increment) {
      return new Outcome(receipt.revision(), () -> entryOf(receipt, increment, current));
    }
    return write.change() instanceof Change.Put
        ? new Outcome(receipt.revision(), receipt.answer() >>> 32, (int) receipt.answer(), null)
        : new Outcome(receipt.revision(), receipt.answer(), 0, null);
  }

  private static Entry entryOf(
      Receipt receipt,
      Change.Increment increment,
      Function<Change.Increment, @Nullable Entry> current) {
    EntryKey key = increment.key();
    Entry known = NOT_KEPT.equals(receipt.details()) ? current.apply(increment) : receipt.details();
    Entry details = known == null ? Entry.of("", 0) : known;
    return (details.term().isEmpty() ? details.withTerm(key.term()) : details)
        .withId(key.id())
        .withWeight(Double.longBitsToDouble(receipt.answer()));
  }

  /** Notes an applied write, with or without an id, and forgets the ids that have expired. */
  public void record(Write write, Outcome outcome) {
    advanceClock(write.timeMillis());
    while (receipts.size() > 0 && clock - receipts.time(receipts.first()) > RETENTION_MILLIS) {
      receipts.removeFirst();
    }
    if (!write.requestId().isEmpty()) {
      receipts.add(receipt(write, outcome));
      table.add(receipts.end() - 1);
    }
    table.trim();
    measure();
  }

  private void advanceClock(long nowMillis) {
    long step = nowMillis - lastWriteMillis;
    if (step > 0) {
      clock += (int) Math.min(step, MAX_STEP_MILLIS);
    }
    // Writes that are a little out of order must not have the same time counted twice.
    if (step > 0 || step < -MAX_STEP_MILLIS) {
      lastWriteMillis = nowMillis;
    }
  }

  private Receipt receipt(Write write, Outcome outcome) {
    long answer = outcome.count();
    Entry details = null;
    Entry entry = outcome.entry();
    if (entry != null && write.change() instanceof Change.Increment increment) {
      answer = Double.doubleToLongBits(entry.weight());
      String term = entry.term().equals(increment.key().term()) ? "" : entry.term();
      Entry rest = entry.withTerm(term).withId("").withWeight(0);
      details =
          term.isEmpty() && !rest.hasDetails() ? null : bytes > maxBytes / 2 ? NOT_KEPT : rest;
    } else if (write.change() instanceof Change.Put) {
      answer = outcome.count() << 32 | outcome.replaced();
    }
    ByteBuffer id = digest.hash(write.requestId());
    int fingerprint = digest.fingerprint(write.change());
    return new Receipt(
        id.getLong(), id.getLong(), outcome.revision(), answer, fingerprint, clock, details);
  }

  private void measure() {
    bytes = receipts.bytes() + table.bytes();
  }

  /** An estimate of the memory held. For any thread. */
  public long bytes() {
    return bytes;
  }

  /**
   * Whether new writes that carry an id should be refused. Only writes make ids expire, so a full
   * ledger still lets one through a few times a second.
   */
  public boolean isFull(long nowMillis) {
    return bytes > maxBytes && Math.abs(nowMillis - lastWriteMillis) < TICK_MILLIS;
  }

  public Image image() {
    return new Image(clock, lastWriteMillis, receipts.copy());
  }

  public void restore(Image image) {
    clock = image.clock;
    lastWriteMillis = image.lastWriteMillis;
    receipts = image.receipts.copy();
    table = new RequestTable(receipts);
    measure();
  }

  /** The ledger at one moment, oldest receipt first. Immutable. */
  public static final class Image implements Iterable<Receipt> {
    public static final Image EMPTY = new Builder().build(0, 0);

    private final int clock;
    private final long lastWriteMillis;
    private final Receipts receipts;

    private Image(int clock, long lastWriteMillis, Receipts receipts) {
      this.clock = clock;
      this.lastWriteMillis = lastWriteMillis;
      this.receipts = receipts;
    }

    public int clock() {
      return clock;
    }

    /** The first format of stored data that is sure to hold it. */
    int format() {
      return receipts.format();
    }

    public long lastWriteMillis() {
      return lastWriteMillis;
    }

    @Override
    public Iterator<Receipt> iterator() {
      return LongStream.range(receipts.first(), receipts.end()).mapToObj(receipts::get).iterator();
    }

    /** Puts an image that was stored together again. */
    public static final class Builder {
      private final Receipts receipts = new Receipts();

      public void add(Receipt receipt) {
        receipts.add(receipt);
      }

      public Image build(int clock, long lastWriteMillis) {
        return new Image(clock, lastWriteMillis, receipts.copy());
      }
    }
  }
}
