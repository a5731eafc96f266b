package dev.prefixd.server.cluster.node;

import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import org.jspecify.annotations.Nullable;

/** Turns what Ratis, futures and interrupts throw into what users are told. */
public final class Failures {
  private Failures() {}

  public static RejectedException unavailable(String message) {
    return new RejectedException(Reason.UNAVAILABLE, message);
  }

  /** The first of a failure and its causes that has a type. */
  public static <T extends Throwable> @Nullable T find(Throwable failure, Class<T> type) {
    for (Throwable t = failure; t != null; t = t.getCause()) {
      if (type.isInstance(t)) {
        return type.cast(t);
      }
    }
    return null;
  }

  /** One line from the cause that says most. */
  public static String describe(Throwable failure) {
    Throwable telling = failure;
    while (telling.getCause() != null && !isWorded(telling)) {
      telling = telling.getCause();
    }
    String message = telling.getMessage();
    boolean bare = message == null || telling instanceof FileSystemException;
    return (bare ? telling.toString() : String.valueOf(message)).lines().findFirst().orElse("");
  }

  /** Whether it has a message of ours, as opposed to its cause's or a library's. */
  private static boolean isWorded(Throwable t) {
    return t instanceof StoreException
        || (t.getClass() == IOException.class
            && !String.valueOf(t.getCause()).equals(t.getMessage()));
  }

  /** Waits for a future, and fails only with a {@link RejectedException}. */
  public static <T> T await(CompletableFuture<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw interrupted();
    } catch (ExecutionException e) {
      throw rejection(e);
    }
  }

  /** The same future, but failing with a bare {@link RejectedException} as a log's futures do. */
  public static <T> CompletableFuture<T> unwrapped(CompletableFuture<T> future) {
    CompletableFuture<T> answer = new CompletableFuture<>();
    var unused =
        future.whenComplete(
            (value, failure) -> {
              if (failure == null) {
                answer.complete(value);
              } else {
                answer.completeExceptionally(rejection(failure));
              }
            });
    return answer;
  }

  static RejectedException rejection(Throwable failure) {
    RejectedException rejected = find(failure, RejectedException.class);
    return rejected != null
        ? rejected
        : new RejectedException(Reason.UNAVAILABLE, describe(failure), failure);
  }

  public static void sleep(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw interrupted();
    }
  }

  public static RejectedException stopping() {
    return unavailable("this node is shutting down");
  }

  private static RejectedException interrupted() {
    Thread.currentThread().interrupt();
    return stopping();
  }
}
