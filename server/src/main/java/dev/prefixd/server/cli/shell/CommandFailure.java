package dev.prefixd.server.cli.shell;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** Ends a command with one line for its user. */
public final class CommandFailure extends RuntimeException {
  private final int exitCode;

  public CommandFailure(String message) {
    this(message, null, ExitCode.SOFTWARE);
  }

  public CommandFailure(String message, Throwable cause) {
    this(message, cause, ExitCode.SOFTWARE);
  }

  private CommandFailure(String message, @Nullable Throwable cause, int exitCode) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  /** The call itself is wrong, and would be on any day. */
  public static CommandFailure usage(String message) {
    return new CommandFailure(message, null, ExitCode.USAGE);
  }

  public int exitCode() {
    return exitCode;
  }
}
