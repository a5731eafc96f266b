package dev.prefixd.bench.harness;

import com.google.errorprone.annotations.Immutable;

/**
 * The name that a side goes by in a table.
 *
 * @param peer whether it is another product, rather than a ceiling or prefixd itself
 */
@Immutable
public record Contender(String label, boolean peer) {
  public static final Contender PREFIXD = reference("prefixd");

  public static Contender peer(String label) {
    return new Contender(label, true);
  }

  public static Contender reference(String label) {
    return new Contender(label, false);
  }
}
