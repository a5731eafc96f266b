package dev.prefixd.server.cli.common;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.shell.Arguments;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Console;
import dev.prefixd.server.cli.shell.Variables;
import dev.prefixd.server.model.RejectedException;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever ended a command into one line and an exit code. */
public final class ErrorReport {
  private ErrorReport() {}

  public static int report(Throwable failure, Console console) {
    if (failure instanceof Console.ClosedPipe) {
      return ExitCode.OK;
    }
    if (failure instanceof ParameterException wrongCall) {
      return reportWrongCall(wrongCall, console);
    }
    console.note("prefixd: " + describe(failure).replace("\n", "\\n").replace("\r", "\\r"));
    if (console.env("PREFIXD_DEBUG") != null) {
      console.note(Throwables.getStackTraceAsString(failure).replace("\t", "    "));
    }
    return failure instanceof CommandFailure known ? known.exitCode() : ExitCode.SOFTWARE;
  }

  public static String describe(Throwable failure) {
    Throwable cause = failure.getCause();
    String message = requireNonNullElse(failure.getMessage(), failure.toString());
    // A wrapper that was given no message of its own takes this one.
    if (cause != null && message.equals(cause.toString())) {
      return describe(cause);
    } else if (failure instanceof NoSuchFileException) {
      return message + ": no such file or folder";
    } else if (failure instanceof AccessDeniedException) {
      return message + ": permission denied";
    } else if (failure instanceof FileAlreadyExistsException) {
      return message + ": it already exists";
    } else if (failure instanceof NotDirectoryException) {
      return message + ": not a folder";
    } else if (failure instanceof InvalidPathException path) {
      return "Java cannot name the file " + path.getInput() + " here; " + Arguments.LOCALE_ADVICE;
    } else if (failure instanceof StatusRuntimeException) {
      return describe(PrefixException.from(failure));
    } else if (failure instanceof PrefixException.Unavailable) {
      return withFlags(message);
    } else if (failure instanceof PrefixException.Unauthenticated
        && message.contains("needs a token")) {
      return "this server needs a token; pass --token-file FILE, or set PREFIXD_TOKEN";
    } else if (failure instanceof OutOfMemoryError) {
      return "out of memory; give Java more, as with JAVA_OPTS=-Xmx2g";
    } else if (failure instanceof CommandFailure
        || failure instanceof IOException
        || failure instanceof UncheckedIOException
        || failure instanceof PrefixException
        || failure instanceof RejectedException) {
      return message;
    }
    return "unexpected " + failure + " (PREFIXD_DEBUG=1 shows where)";
  }

  /** The SDK's advice on TLS names methods of its builder, for which commands have flags. */
  private static String withFlags(String advice) {
    return advice
        .replace("trustedCertificates()", "--tls-ca")
        .replace("clientCertificate()", "--tls-cert (with --tls-key)")
        .replace("serverName()", "--tls-server-name")
        .replace("tls()", "--tls");
  }

  private static int reportWrongCall(ParameterException e, Console console) {
    CommandLine command = e.getCommandLine();
    boolean onlyGroups = !command.getSubcommands().isEmpty();
    if (onlyGroups && "Missing required subcommand".equals(e.getMessage())) {
      console.note(command.getUsageMessage(CommandLine.Help.Ansi.OFF));
      return ExitCode.USAGE;
    }
    Throwable cause = e.getCause();
    String message;
    if (e instanceof UnmatchedArgumentException unmatched) {
      message = describeUnmatched(unmatched, onlyGroups);
    } else if (cause instanceof CommandFailure) {
      message = describe(cause);
    } else {
      message = e.getMessage() + origin(e, console);
    }
    console.note(
        "prefixd: %s (see '%s --help')"
            .formatted(message, command.getCommandSpec().qualifiedName()));
    return ExitCode.USAGE;
  }

  private static String describeUnmatched(UnmatchedArgumentException e, boolean onlyGroups) {
    String first = e.getUnmatched().get(0);
    if (e.isUnknownOption()) {
      return "unknown option '"
          + first
          + "'; "
          + (onlyGroups ? "options follow the command" : "put -- before text that starts with -");
    }
    if (!onlyGroups) {
      return "unexpected argument '" + first + "'; put quotes around text with spaces";
    }
    List<String> similar = e.getSuggestions().stream().limit(2).toList();
    return "unknown command '"
        + first
        + (similar.isEmpty() ? "'" : "'; did you mean '" + String.join("' or '", similar) + "'?");
  }

  /** A bad value that the user did not type is baffling unless its variable is named. */
  private static String origin(ParameterException e, Console console) {
    if (e.getArgSpec() instanceof OptionSpec option
        && e.getValue() != null
        && e.getValue().equals(console.env(Variables.nameOf(option)))) {
      return ", from " + Variables.nameOf(option);
    }
    return "";
  }
}
