package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PutRequest;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Writes follow the node whose responses say that it leads. */
@Timeout(120)
class LeaderRoutingTest {
  private final FakeNode a = new FakeNode();
  private final FakeNode b = new FakeNode();
  private final List<Server> servers = new ArrayList<>();
  private volatile FakeNode leader;
  private PrefixClient client;

  @BeforeEach
  void connectToBoth() throws IOException {
    client =
        PrefixClient.builder(listen(a) + "," + listen(b))
            .timeout(Duration.ofSeconds(60))
            .patience(Duration.ofHours(1))
            .build();
    eventually(() -> assertThat(putsOutOfTen(a)).isEqualTo(5));
  }

  @AfterEach
  void stop() {
    client.close();
    servers.forEach(Server::shutdownNow);
  }

  @Test
  void writesFollowTheLeaderAndReadsStaySpread() {
    for (FakeNode elected : List.of(a, b, a)) {
      leader = elected;
      assertThat(putsOutOfTen(elected)).isGreaterThanOrEqualTo(8);
      assertThat(putsOutOfTen(elected)).isEqualTo(10);
    }
    for (int i = 0; i < 10; i++) {
      client.defaultIndex().count("");
    }
    assertThat(b.received(CountRequest.class)).hasSize(5);
  }

  @Test
  void aLeaderThatFailsAWriteIsLeft() {
    leader = a;
    putsOutOfTen(a);
    a.onPut = (request, out) -> out.onError(Status.UNAVAILABLE.asException());

    assertThat(putsOutOfTen(a)).isEqualTo(1);
  }

  private int putsOutOfTen(FakeNode node) {
    int before = node.received(PutRequest.class).size();
    for (int i = 0; i < 10; i++) {
      client.defaultIndex().put("x", 1);
    }
    return node.received(PutRequest.class).size() - before;
  }

  private String listen(FakeNode node) throws IOException {
    ServerInterceptor marker =
        new ServerInterceptor() {
          @Override
          public <Q, R> ServerCall.Listener<Q> interceptCall(
              ServerCall<Q, R> call, Metadata request, ServerCallHandler<Q, R> next) {
            return next.startCall(
                new SimpleForwardingServerCall<>(call) {
                  @Override
                  public void sendHeaders(Metadata headers) {
                    if (node.equals(leader)) {
                      headers.put(
                          Metadata.Key.of("prefixd-leader", Metadata.ASCII_STRING_MARSHALLER),
                          "true");
                    }
                    super.sendHeaders(headers);
                  }
                },
                request);
          }
        };
    Server server =
        NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
            .addService(node)
            .intercept(marker)
            .build()
            .start();
    servers.add(server);
    return "127.0.0.1:" + server.getPort();
  }
}
