package dev.prefixd.server.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** Ends a command with one line for its user. */
final class CommandFailure extends RuntimeException {
  private final int exitCode;

  CommandFailure(String message) {
    this(message, null, ExitCode.SOFTWARE);
  }

  CommandFailure(String message, Throwable cause) {
    this(message, cause, ExitCode.SOFTWARE);
  }

  private CommandFailure(String message, @Nullable Throwable cause, int exitCode) {
    super(message, cause);
    this.exitCode = exitCode;
  }

  /** The call itself is wrong, and would be on any day. */
  static CommandFailure usage(String message) {
    return new CommandFailure(message, null, ExitCode.USAGE);
  }

  int exitCode() {
    return exitCode;
  }
}
