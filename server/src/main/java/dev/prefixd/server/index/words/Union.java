package dev.prefixd.server.index.words;

import java.util.Arrays;
import java.util.List;

/** The numbers that are in any of several lists. */
final class Union implements Postings {
  private final Postings[] lists;

  /** A binary heap, the lowest first, of each list's number above its place in {@link #lists}. */
  private final long[] heap;

  private Union(List<Postings> all) {
    lists = all.toArray(Postings[]::new);
    heap = new long[lists.length];
    for (int i = 0; i < heap.length; i++) {
      heap[i] = (long) lists[i].advance(0) << Integer.SIZE | i;
    }
    Arrays.sort(heap);
  }

  static Postings of(List<Postings> lists) {
    return lists.isEmpty() ? NONE : lists.size() == 1 ? lists.get(0) : new Union(lists);
  }

  @Override
  public int advance(int target) {
    while (heap[0] >>> Integer.SIZE < target) {
      int list = (int) heap[0];
      long moved = (long) lists[list].advance(target) << Integer.SIZE | list;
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
    return (int) (heap[0] >>> Integer.SIZE);
  }
}
