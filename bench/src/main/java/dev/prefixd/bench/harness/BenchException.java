package dev.prefixd.bench.harness;

/** A failure whose message says all there is to say, so it is shown without a stack trace. */
public final class BenchException extends RuntimeException {
  public BenchException(String message) {
    super(message);
  }

  public BenchException(String message, Throwable cause) {
    super(message, cause);
  }
}
