package dev.prefixd.server.cli.admin;

import static java.util.Objects.requireNonNullElse;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.common.ClientCommand;
import dev.prefixd.server.cli.common.ConnectionOptions;
import dev.prefixd.server.cli.common.ErrorReport;
import dev.prefixd.server.cli.shell.CommandFailure;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.time.Duration;
import picocli.CommandLine.Command;

@Command(
    name = "health",
    description = "Exit with 0 if a server is serving, and with 1 if not. Needs no token.",
    footer = {"  prefixd health", "  prefixd health --tls-ca ca.crt --timeout 2"})
public final class HealthCommand extends ClientCommand {
  @Override
  protected void run(PrefixClient client) {
    double seconds =
        requireNonNullElse(connection.timeout, ConnectionOptions.DEFAULT_TIMEOUT_SECONDS);
    ServingStatus status;
    try {
      status =
          HealthGrpc.newBlockingStub(client.channel())
              .withDeadlineAfter(Duration.ofMillis(Math.round(seconds * 1000)))
              .check(HealthCheckRequest.getDefaultInstance())
              .getStatus();
    } catch (StatusRuntimeException e) {
      throw new CommandFailure(
          connection.server + " is not serving: " + ErrorReport.describe(e), e);
    }
    if (status != ServingStatus.SERVING) {
      throw new CommandFailure(connection.server + " is not serving: it says " + status);
    }
    output.result(status.name(), "status", status.name());
  }
}
