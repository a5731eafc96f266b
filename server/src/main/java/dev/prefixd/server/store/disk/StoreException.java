package dev.prefixd.server.store.disk;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure whose message is for the user: it names the file, and says what to do. */
public final class StoreException extends IOException {
  private static final String RESTORE =
      "Move the folder aside, and restore a backup with `prefixd restore`";

  public StoreException(String message) {
    super(message);
  }

  public StoreException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  public static StoreException damaged(Path file, FileKind kind, String detail) {
    String advice = kind == FileKind.BACKUP ? "Use another copy" : RESTORE;
    return new StoreException("%s is damaged: %s. %s".formatted(file, detail, advice));
  }

  public static StoreException missing(Path file) {
    return new StoreException("%s is missing. Put it back if you can. %s".formatted(file, RESTORE));
  }

  /** Says what was being done, unless {@code cause} is already fit for the user. */
  public static StoreException of(String action, IOException cause) {
    return cause instanceof StoreException known
        ? known
        : new StoreException("cannot %s: %s".formatted(action, describe(cause)), cause);
  }

  /** Some of the JDK's exceptions have only a path for a message, and some have nothing. */
  public static String describe(Throwable cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied for " + cause.getMessage();
    } else if (cause instanceof NoSuchFileException) {
      return cause.getMessage() + " does not exist";
    } else if (cause instanceof FileAlreadyExistsException) {
      return cause.getMessage() + " is in the way";
    }
    return Objects.requireNonNullElse(cause.getMessage(), cause.toString());
  }
}
