package dev.prefixd.client;

import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.MessageLite;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Function;

/** Splits a write that is too large for one request. */
final class Batches {
  private Batches() {}

  /** Returns a call that sends the items in order, in as few requests as hold them. */
  static <M extends MessageLite, T> Call<T> send(
      Session session, List<M> items, Function<List<M>, Call<T>> request, BinaryOperator<T> sum) {
    int firstEnd = endOfBatch(items, 0);
    if (firstEnd == items.size()) {
      return request.apply(items);
    }
    return new BlockingCall<>(
        session,
        () -> {
          T total = request.apply(items.subList(0, firstEnd)).await();
          for (int start = firstEnd; start < items.size(); ) {
            int end = endOfBatch(items, start);
            try {
              total = sum.apply(total, request.apply(items.subList(start, end)).await());
            } catch (PrefixException e) {
              String applied =
                  "the first "
                      + start
                      + " of "
                      + items.size()
                      + " were applied; counting from there, ";
              throw PrefixException.of(e.code(), applied + e.getMessage(), e);
            }
            start = end;
          }
          return total;
        });
  }

  /** Returns the bytes that a message takes as an element of a repeated field. */
  static int sizeInRequest(MessageLite item) {
    return 1 + CodedOutputStream.computeMessageSizeNoTag(item);
  }

  private static int endOfBatch(List<? extends MessageLite> items, int start) {
    long bytes = 0;
    for (int end = start; end < items.size(); end++) {
      bytes += sizeInRequest(items.get(end));
      if (bytes > Rpc.MAX_CONTENT_BYTES && end > start) {
        return end;
      }
    }
    return items.size();
  }
}
