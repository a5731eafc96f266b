package dev.prefixd.server.cli.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;

/** The standard streams and the environment. Text is always UTF-8, whatever the locale. */
public final class Console {
  /** Nobody reads standard output any more, as after {@code | head}. That is no failure. */
  public static final class ClosedPipe extends RuntimeException {}

  private static final int OUT = 1;
  private static final int ERR = 2;
  private static final String ERASE_LINE = "\r\033[K";

  private final InputStream in;
  private final OutputStream out;
  private final PrintStream err;
  private final Map<String, String> environment;
  private final boolean outIsTerminal;
  private final boolean errIsTerminal;
  private boolean statusIsShown;

  public Console(
      InputStream in,
      OutputStream out,
      OutputStream err,
      Map<String, String> environment,
      IntPredicate descriptorIsTerminal) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = new PrintStream(err, true, UTF_8);
    this.environment = environment;
    this.outIsTerminal = descriptorIsTerminal.test(OUT);
    this.errIsTerminal = descriptorIsTerminal.test(ERR);
  }

  public static Console system() {
    return new Console(
        new FileInputStream(FileDescriptor.in),
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        System.getenv(),
        Console::descriptorIsTerminal);
  }

  public static Console of(CommandSpec command) {
    return ((Holder) command.root().userObject()).console();
  }

  public InputStream in() {
    return in;
  }

  /** Null if the variable is unset or empty. */
  public @Nullable String env(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : Arguments.decodeVariable(name, value);
  }

  public boolean isTerminal() {
    return outIsTerminal;
  }

  public boolean hasColor() {
    return outIsTerminal && env("NO_COLOR") == null && !isDumb();
  }

  public boolean canShowStatus() {
    return errIsTerminal && !isDumb();
  }

  public void print(String text) {
    try {
      out.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  public void flush() {
    try {
      out.flush();
    } catch (IOException e) {
      throw cannotWrite(e);
    }
  }

  /** Prints on standard error. Messages quote users' text, so control characters are escaped. */
  public synchronized void note(String message) {
    clearStatus();
    message.lines().forEach(line -> err.println(Escapes.forTerminal(line)));
  }

  /** Shows a line on standard error that the next status or note replaces. */
  public synchronized void status(String line) {
    err.print(ERASE_LINE + line);
    statusIsShown = true;
  }

  public synchronized void clearStatus() {
    if (statusIsShown) {
      err.print(ERASE_LINE);
      statusIsShown = false;
    }
  }

  private boolean isDumb() {
    return "dumb".equals(env("TERM"));
  }

  private static RuntimeException cannotWrite(IOException e) {
    // Java hides errno, and the locale may have translated the message.
    boolean pipe =
        String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("pipe")
            || target(OUT).startsWith("pipe:");
    return pipe
        ? new ClosedPipe()
        : new CommandFailure("cannot write to standard output: " + e.getMessage(), e);
  }

  /** Java 17 can only tell whether input and output are both terminals; Linux tells each. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean descriptorIsTerminal(int descriptor) {
    String target = target(descriptor);
    return target.isEmpty()
        ? System.console() != null
        : target.startsWith("/dev/pts/")
            || target.startsWith("/dev/tty")
            || target.equals("/dev/console");
  }

  private static String target(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
    } catch (IOException e) {
      return "";
    }
  }

  /** The root command, through which every other finds the console. */
  public interface Holder {
    Console console();
  }
}
