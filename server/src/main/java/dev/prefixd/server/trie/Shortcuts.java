package dev.prefixd.server.trie;

/**
 * Switches off those fast paths of the trie that have a plain path that gives the same result:
 * {@link Probes}, {@link SubtreeScan}, {@code BlockPatch}, and a query's first try among many tags.
 * Tests compare the two. An operator who suspects one can start the server with {@code
 * -Dprefixd.shortcuts=false}.
 */
public final class Shortcuts {
  private static boolean enabled = !"false".equals(System.getProperty("prefixd.shortcuts"));

  private Shortcuts() {}

  public static boolean enabled() {
    return enabled;
  }

  /** Other threads may notice late, which is harmless. */
  public static void enable(boolean on) {
    enabled = on;
  }
}
