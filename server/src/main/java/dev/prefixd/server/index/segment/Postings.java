package dev.prefixd.server.index.segment;

/** Entry numbers of one {@link Segment}, ascending. */
public interface Postings {
  /** Above every number. */
  int END = Integer.MAX_VALUE;

  Postings NONE = target -> END;

  /**
   * Moves to the first number that is at least {@code target}, and returns it. It never goes back.
   */
  int advance(int target);

  /**
   * Takes numbers from the current one on, while they are below a limit and the array has room. The
   * first that it does not take becomes the current one.
   *
   * @param count how many the array holds already
   * @return how many it holds now
   */
  default int take(int[] numbers, int count, int limit) {
    int taken = count;
    for (int number = advance(0); number < limit && taken < numbers.length; taken++) {
      numbers[taken] = number;
      number = advance(number + 1);
    }
    return taken;
  }

  /**
   * Says which of some numbers of a batch it has. It may move on as far as the last of them.
   *
   * @param asked a bit for each index that is asked about; not 0
   * @return those of the bits whose numbers it has
   */
  default long find(Batch batch, long asked) {
    long found = 0;
    int highest = batch.highest(asked);
    int current = -1;
    for (long rest = asked; rest != 0 && current <= highest; rest &= rest - 1) {
      int number = batch.lowest(rest);
      current = current < number ? advance(number) : current;
      found |= current == number ? Long.lowestOneBit(rest) : 0;
    }
    return found;
  }
}
