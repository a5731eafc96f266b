package dev.prefixd.server.cli.shell;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Repairs the text that the JVM decoded by the locale. Under {@code LANG=C} it turns every byte
 * past ASCII into U+FFFD, which would otherwise be searched for, or stored.
 */
public final class Arguments {
  public static final String LOCALE_ADVICE = "use a UTF-8 locale, such as LC_ALL=C.UTF-8";

  private Arguments() {}

  public static String[] decode(String[] args) {
    if (Arrays.stream(args).noneMatch(Arguments::isDamaged)) {
      return args;
    }
    String[] decoded = args.clone();
    try {
      String[] raw = rawStrings("cmdline");
      // The last string is the empty one after the final NUL.
      int first = raw.length - 1 - args.length;
      for (int i = 0; i < args.length; i++) {
        if (isDamaged(args[i])) {
          decoded[i] = repair(args[i], first < 0 ? "" : raw[first + i]);
        }
      }
    } catch (IOException e) {
      throw unreadable("an argument");
    }
    return decoded;
  }

  public static String decodeVariable(String name, String value) {
    if (!isDamaged(value)) {
      return value;
    }
    try {
      String raw =
          Arrays.stream(rawStrings("environ"))
              .filter(pair -> pair.startsWith(name + "="))
              .map(pair -> pair.substring(name.length() + 1))
              .findFirst()
              .orElse("");
      return repair(value, raw);
    } catch (IOException e) {
      throw unreadable(name);
    }
  }

  private static boolean isDamaged(String text) {
    return text.indexOf(0xFFFD) >= 0;
  }

  /** The bytes that this process was given, one to a char. Only Linux has them. */
  private static String[] rawStrings(String file) throws IOException {
    return Files.readString(Path.of("/proc/self", file), ISO_8859_1).split("\0", -1);
  }

  private static String repair(String damaged, String raw) throws IOException {
    String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(raw.getBytes(ISO_8859_1))).toString();
    // They differ if the JVM took its arguments from elsewhere, as with "java @file".
    if (!outline(text).equals(outline(damaged))) {
      throw new IOException("the process's own record holds other text");
    }
    return text;
  }

  private static String outline(String text) {
    return text.replaceAll("\\P{ASCII}+", "?");
  }

  private static CommandFailure unreadable(String what) {
    return CommandFailure.usage(
        what + " has bytes that this locale cannot read; write it in UTF-8 and " + LOCALE_ADVICE);
  }
}
