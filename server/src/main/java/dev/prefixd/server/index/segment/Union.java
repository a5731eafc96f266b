package dev.prefixd.server.index.segment;

import java.util.Arrays;
import java.util.List;

/** The numbers that are in any of several lists. */
public final class Union implements Postings {
  private final Postings[] lists;

  /** A binary heap, the lowest first, of each list's number above its place in {@link #lists}. */
  private final long[] heap;

  private Union(List<? extends Postings> all) {
    lists = all.toArray(new Postings[0]);
    heap = new long[lists.length];
    for (int i = 0; i < heap.length; i++) {
      heap[i] = (long) lists[i].advance(0) << Integer.SIZE | i;
    }
    Arrays.sort(heap);
  }

  public static Postings of(List<? extends Postings> lists) {
    return lists.isEmpty() ? NONE : lists.size() == 1 ? lists.get(0) : new Union(lists);
  }

  @Override
  public int advance(int target) {
    while (numberAt(0) < target) {
      moveLowestTo(lists[(int) heap[0]].advance(target));
    }
    return numberAt(0);
  }

  /** One list is mostly far longer than the others, so it gives its numbers in runs. */
  @Override
  public int take(int[] numbers, int count, int limit) {
    int taken = count;
    while (numberAt(0) < limit && taken < numbers.length) {
      int second = Math.min(numberAt(1), numberAt(Math.min(2, heap.length - 1)));
      Postings lowest = lists[(int) heap[0]];
      taken = lowest.take(numbers, taken, second < limit ? second + 1 : limit);
      moveLowestTo(lowest.advance(0));
      advance(numbers[taken - 1] + 1);
    }
    return taken;
  }

  /** Each list answers for the whole batch at once, in the way that suits its length. */
  @Override
  public long find(Batch batch, long asked) {
    int highest = batch.highest(asked);
    long found = 0;
    while (numberAt(0) < highest) {
      Postings lowest = lists[(int) heap[0]];
      found |= lowest.find(batch, asked);
      moveLowestTo(lowest.advance(highest));
    }
    return found | (numberAt(0) == highest ? Long.highestOneBit(asked) : 0);
  }

  private int numberAt(int place) {
    return (int) (heap[place] >>> Integer.SIZE);
  }

  private void moveLowestTo(int number) {
    long moved = (long) number << Integer.SIZE | (int) heap[0];
    int place = 0;
    for (int child = 1; child < heap.length; child = 2 * place + 1) {
      child += child + 1 < heap.length && heap[child + 1] < heap[child] ? 1 : 0;
      if (heap[child] > moved) {
        break;
      }
      heap[place] = heap[child];
      place = child;
    }
    heap[place] = moved;
  }
}
