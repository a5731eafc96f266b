package dev.prefixd.bench.harness;

/** One system doing one kind of work, which yields one figure. */
public interface Side {
  /** Who it is, for a row that shows it beside another. */
  Contender contender();
}
