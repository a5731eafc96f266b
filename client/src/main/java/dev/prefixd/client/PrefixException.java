package dev.prefixd.client;

import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/**
 * A call failed. The message is one line that names the cause. The failures that a caller may want
 * to handle have the subclasses nested here; any other has this class and its {@link #code()}.
 *
 * <p>A write that the server refuses has changed nothing. One that fails with {@link Unavailable}
 * or {@link DeadlineExceeded}, is cancelled, or meets an internal error may still have been
 * applied.
 */
public class PrefixException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The gRPC status code. */
  private final Status.Code code;

  PrefixException(Status.Code code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  /**
   * Translates the failure of a generated stub, such as one on {@link PrefixClient#channel()}, or
   * of one of the SDK's futures.
   */
  public static PrefixException from(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof PrefixException known) {
        return known;
      }
    }
    return of(Status.fromThrowable(failure));
  }

  /** Returns the gRPC status code. */
  public final Status.Code code() {
    return code;
  }

  static PrefixException of(Status status) {
    String message = describe(status);
    // gRPC has no code for this answer of a proxy. The server itself never gives it.
    if (message.equals("HTTP status code 413")) {
      return new ResourceExhausted(
          "a proxy refused the request as too large (HTTP 413); it counts a whole load as one"
              + " request, so lift its limit: in nginx, set client_max_body_size 0",
          status.getCause());
    }
    return of(status.getCode(), message, status.getCause());
  }

  static PrefixException of(Status.Code code, String message, @Nullable Throwable cause) {
    return switch (code) {
      case INVALID_ARGUMENT -> new InvalidArgument(message, cause);
      case NOT_FOUND -> new NotFound(message, cause);
      case ALREADY_EXISTS -> new AlreadyExists(message, cause);
      case UNAUTHENTICATED -> new Unauthenticated(message, cause);
      case PERMISSION_DENIED -> new PermissionDenied(message, cause);
      case RESOURCE_EXHAUSTED -> new ResourceExhausted(message, cause);
      case UNAVAILABLE -> new Unavailable(message, cause);
      case DEADLINE_EXCEEDED -> new DeadlineExceeded(message, cause);
      default -> new PrefixException(code, message, cause);
    };
  }

  /** gRPC describes a transport's failure as "io exception", and keeps the facts in the cause. */
  static String describe(Status status) {
    String text = status.getDescription();
    for (Throwable cause = status.getCause(); cause != null; cause = cause.getCause()) {
      if (cause.getMessage() != null) {
        // Netty's native transport puts the name and errno of a system call first.
        text = cause.getMessage().replaceFirst("^\\w+\\(\\.\\.\\) failed[^:]*: ", "");
      }
    }
    return text == null ? status.getCode().name() : text.lines().findFirst().orElse(text);
  }

  /** The request is malformed or past a limit on its fields. */
  public static final class InvalidArgument extends PrefixException {
    private static final long serialVersionUID = 1;

    InvalidArgument(String message, @Nullable Throwable cause) {
      super(Status.Code.INVALID_ARGUMENT, message, cause);
    }
  }

  /** The index has not been created, or an increment by id names no entry. */
  public static final class NotFound extends PrefixException {
    private static final long serialVersionUID = 1;

    NotFound(String message, @Nullable Throwable cause) {
      super(Status.Code.NOT_FOUND, message, cause);
    }
  }

  /** An index of that name exists, or an update would give an entry the identity of another. */
  public static final class AlreadyExists extends PrefixException {
    private static final long serialVersionUID = 1;

    AlreadyExists(String message, @Nullable Throwable cause) {
      super(Status.Code.ALREADY_EXISTS, message, cause);
    }
  }

  /** The token is missing, or the server does not know it. */
  public static final class Unauthenticated extends PrefixException {
    private static final long serialVersionUID = 1;

    Unauthenticated(String message, @Nullable Throwable cause) {
      super(Status.Code.UNAUTHENTICATED, message, cause);
    }
  }

  /** The token lacks the role or the index. */
  public static final class PermissionDenied extends PrefixException {
    private static final long serialVersionUID = 1;

    PermissionDenied(String message, @Nullable Throwable cause) {
      super(Status.Code.PERMISSION_DENIED, message, cause);
    }
  }

  /** The request is too large, or the server is at the limit that the message names. */
  public static final class ResourceExhausted extends PrefixException {
    private static final long serialVersionUID = 1;

    ResourceExhausted(String message, @Nullable Throwable cause) {
      super(Status.Code.RESOURCE_EXHAUSTED, message, cause);
    }
  }

  /** No server could take the call, although the SDK has retried it. */
  public static final class Unavailable extends PrefixException {
    private static final long serialVersionUID = 1;

    Unavailable(String message, @Nullable Throwable cause) {
      super(Status.Code.UNAVAILABLE, message, cause);
    }
  }

  /** No answer came within the timeout. */
  public static class DeadlineExceeded extends PrefixException {
    private static final long serialVersionUID = 1;

    DeadlineExceeded(String message, @Nullable Throwable cause) {
      super(Status.Code.DEADLINE_EXCEEDED, message, cause);
    }
  }

  /**
   * A read timed out because the server has not reached a revision that this client has seen: it is
   * a replica that lags, or it lost its history. See {@link PrefixClient#resetRevision()}.
   */
  public static final class ServerBehind extends DeadlineExceeded {
    private static final long serialVersionUID = 1;

    ServerBehind(String message) {
      super(message, null);
    }
  }
}
