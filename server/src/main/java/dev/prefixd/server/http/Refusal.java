package dev.prefixd.server.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonGenerator;
import io.grpc.Status;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import java.io.IOException;
import java.util.Locale;

/** An error for the client, in the Connect protocol's form: a code and a message. */
final class Refusal extends RuntimeException {
  private final Status.Code code;
  private final int httpStatus;

  /** For an error that HTTP has a more exact status for than the protocol's table has. */
  Refusal(HttpResponseStatus httpStatus, Status.Code code, String message) {
    super(message, null, /* enableSuppression= */ false, /* writableStackTrace= */ false);
    this.code = code;
    this.httpStatus = httpStatus.code();
  }

  Refusal(Status.Code code, String message) {
    this(HttpResponseStatus.valueOf(httpStatusOf(code)), code, message);
  }

  static Refusal of(Status status) {
    return new Refusal(status.getCode(), requireNonNullElse(status.getDescription(), ""));
  }

  static Refusal invalid(String message) {
    return new Refusal(Status.Code.INVALID_ARGUMENT, message);
  }

  /** The answer to bytes that Netty could not read as HTTP. */
  static Refusal malformed(Throwable cause) {
    if (cause instanceof TooLongHttpLineException) {
      return new Refusal(
          HttpResponseStatus.REQUEST_URI_TOO_LONG,
          Status.Code.RESOURCE_EXHAUSTED,
          "the URL is over the limit of " + HttpGateway.MAX_REQUEST_LINE_BYTES + " bytes");
    }
    if (cause instanceof TooLongHttpHeaderException) {
      return new Refusal(
          HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE,
          Status.Code.RESOURCE_EXHAUSTED,
          "the headers are over the limit of " + HttpGateway.MAX_HEADER_BYTES + " bytes");
    }
    return invalid("the request is not well-formed HTTP/1.1");
  }

  HttpResponseStatus httpStatus() {
    return HttpResponseStatus.valueOf(httpStatus);
  }

  byte[] toJson() {
    return JsonSettings.bytes(this::writeTo);
  }

  void writeTo(JsonGenerator json) throws IOException {
    json.writeStartObject();
    // Connect spells this one code differently from gRPC.
    json.writeStringField(
        "code", code == Status.Code.CANCELLED ? "canceled" : code.name().toLowerCase(Locale.ROOT));
    json.writeStringField("message", getMessage());
    json.writeEndObject();
  }

  /** The table in the protocol's specification. */
  private static int httpStatusOf(Status.Code code) {
    return switch (code) {
      case OK -> 200;
      case INVALID_ARGUMENT, FAILED_PRECONDITION, OUT_OF_RANGE -> 400;
      case UNAUTHENTICATED -> 401;
      case PERMISSION_DENIED -> 403;
      case NOT_FOUND -> 404;
      case ALREADY_EXISTS, ABORTED -> 409;
      case RESOURCE_EXHAUSTED -> 429;
      case CANCELLED -> 499;
      case UNKNOWN, INTERNAL, DATA_LOSS -> 500;
      case UNIMPLEMENTED -> 501;
      case UNAVAILABLE -> 503;
      case DEADLINE_EXCEEDED -> 504;
    };
  }
}
