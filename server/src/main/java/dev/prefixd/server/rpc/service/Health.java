package dev.prefixd.server.rpc.service;

import dev.prefixd.server.rpc.backend.Backend;
import dev.prefixd.v1.IndexServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.BindableService;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.protobuf.services.HealthStatusManager;
import java.time.Duration;
import java.util.List;

/** The standard health service, which says SERVING while the backend is. */
public final class Health {
  private static final Duration POLL_PERIOD = Duration.ofMillis(100);
  private static final List<String> SERVICES =
      List.of(
          HealthStatusManager.SERVICE_NAME_ALL_SERVICES,
          PrefixSearchServiceGrpc.SERVICE_NAME,
          IndexServiceGrpc.SERVICE_NAME);

  /** SERVING from the start, since a node that waits for its peers must not be restarted. */
  private static final String LIVENESS = "liveness";

  private final HealthStatusManager manager = new HealthStatusManager();
  private final Backend backend;

  public Health(Backend backend) {
    this.backend = backend;
    manager.setStatus(LIVENESS, ServingStatus.SERVING);
    update();
    backend.threads().every(POLL_PERIOD, this::update);
  }

  public BindableService service() {
    return manager.getHealthService();
  }

  public synchronized void update() {
    ServingStatus status = backend.isServing() ? ServingStatus.SERVING : ServingStatus.NOT_SERVING;
    SERVICES.forEach(service -> manager.setStatus(service, status));
  }

  /** Says NOT_SERVING from now on. */
  public void stop() {
    manager.enterTerminalState();
  }
}
