package dev.prefixd.server.index;

/**
 * What an {@link Edit} works with.
 *
 * @param writer stops, by throwing, once the result is no longer wanted
 * @param leavingBase to be told as soon as it is known that the result will have a new base
 */
record EditContext(CompactionPolicy policy, BaseWriter writer, Runnable leavingBase) {
  /** For those who need not hear that an edit writes a base of its own. */
  static final Runnable UNHEARD = () -> {};

  /** Throws if the result is no longer wanted. */
  void checkWanted() {
    writer.stopCheck().check();
  }
}
