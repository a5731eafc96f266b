package dev.prefixd.server.rpc.transport;

import com.google.common.base.Throwables;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Locale;

/** An address that could not be listened on. The message is one line, for the operator. */
public final class BindFailure extends IOException {
  public BindFailure(InetSocketAddress address, Throwable cause) {
    super("cannot listen on " + where(address) + ": " + reason(address, cause), cause);
  }

  private static String where(InetSocketAddress address) {
    String host = address.getHostString();
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + address.getPort();
  }

  private static String reason(InetSocketAddress address, Throwable cause) {
    if (address.isUnresolved()) {
      return "the host is unknown";
    }
    String message = String.valueOf(Throwables.getRootCause(cause).getMessage());
    // The native transport says "bind(..) failed with error(-98): Address already in use".
    String reason =
        message.substring(message.lastIndexOf(':') + 1).strip().toLowerCase(Locale.ROOT);
    if (reason.contains("in use")) {
      return "the address is already in use";
    }
    return reason.contains("assign requested address")
        ? "the address is not one of this machine's"
        : reason;
  }
}
