package dev.prefixd.server.cli.serve;

import dev.prefixd.server.cli.shell.CommandFailure;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import picocli.CommandLine.ExitCode;

/**
 * Turns SIGTERM and SIGINT into an orderly stop that is sure to end. A shutdown hook could not do
 * that: the process would exit with 143, and the drain would race other hooks.
 *
 * <p>Halting is always safe, because the data folder must survive a crash at any point.
 */
final class StopSignal {
  /** Container runtimes kill a process ten seconds after they ask it to stop. */
  private static final Duration DEADLINE = Duration.ofSeconds(9);

  private final CountDownLatch received = new CountDownLatch(1);
  private final Consumer<String> notes;
  private volatile boolean serving;

  private StopSignal(Consumer<String> notes) {
    this.notes = notes;
  }

  /** Takes over the signals. Until {@link #expectDrain}, they end the process at once. */
  static StopSignal install(Consumer<String> notes) {
    StopSignal stop = new StopSignal(notes);
    for (String name : List.of("TERM", "INT")) {
      handle(name, signal -> stop.onSignal());
    }
    return stop;
  }

  void expectDrain() {
    serving = true;
  }

  void await() throws InterruptedException {
    received.await();
  }

  /** Returns whether a signal has come. */
  boolean await(Duration timeout) throws InterruptedException {
    return received.await(timeout.toNanos(), TimeUnit.NANOSECONDS);
  }

  /** Runs on a daemon thread of its own, so an exit in good time does not wait for it. */
  private void onSignal() {
    if (!serving) {
      notes.accept("prefixd stopped before it was ready");
      Runtime.getRuntime().halt(ExitCode.OK);
    }
    received.countDown();
    try {
      Thread.sleep(DEADLINE.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    notes.accept("prefixd did not finish stopping in time; no acknowledged write is affected");
    Runtime.getRuntime().halt(ExitCode.SOFTWARE);
  }

  /** sun.misc.Signal is kept for this purpose, but naming it draws a warning that has no switch. */
  private static void handle(String name, Consumer<Object> action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.publicLookup()
                  .findVirtual(
                      Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
                  .bindTo(action));
      signal
          .getMethod("handle", signal, handler)
          .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
    } catch (ReflectiveOperationException e) {
      throw new CommandFailure(
          "cannot handle SIG" + name + ": Java must have jdk.unsupported, and run without -Xrs", e);
    }
  }
}
