package dev.prefixd.server.store.disk;

import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;

/** The names in a data folder. A file with any other name is not ours, and is left alone. */
public final class FileNames {
  public static final String CHECKPOINT = "checkpoint";
  public static final String LOCK = "lock";
  public static final String CLUSTER_MARKER = "cluster-node";

  private static final String TEMPORARY = ".tmp";
  private static final int REVISION_DIGITS = 20;
  private static final Pattern LOG_FILE = Pattern.compile("00[0-9]{18}\\.log");
  private static final Pattern BASE = Pattern.compile("[0-9a-f]{16}\\.base");
  private static final SecureRandom RANDOM = new SecureRandom();

  private FileNames() {}

  public static String logFile(long firstRevision) {
    return String.format(Locale.ROOT, "%020d.log", firstRevision);
  }

  public static boolean isLogFile(String name) {
    return LOG_FILE.matcher(name).matches();
  }

  public static long firstRevision(String logFile) {
    return Long.parseLong(logFile.substring(0, REVISION_DIGITS));
  }

  /** Random, so that base files made on different servers can share a folder. */
  public static long newBaseId() {
    return RANDOM.nextLong();
  }

  public static String base(long id) {
    return HexFormat.of().toHexDigits(id) + ".base";
  }

  public static boolean isBase(String name) {
    return BASE.matcher(name).matches();
  }

  public static long baseId(String base) {
    return HexFormat.fromHexDigitsToLong(base, 0, 2 * Long.BYTES);
  }

  public static boolean isData(String name) {
    return name.equals(CHECKPOINT) || isLogFile(name) || isBase(name);
  }

  public static String temporary(String name) {
    return name + TEMPORARY;
  }

  public static String permanent(String name) {
    return name.endsWith(TEMPORARY) ? name.substring(0, name.length() - TEMPORARY.length()) : name;
  }

  public static boolean isTemporary(String name) {
    return name.endsWith(TEMPORARY) && isData(permanent(name));
  }
}
