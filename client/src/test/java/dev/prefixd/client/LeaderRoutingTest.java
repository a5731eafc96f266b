package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PutRequest;
import io.grpc.Status;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Writes follow the node whose responses say that it leads. */
@Timeout(120)
class LeaderRoutingTest {
  @RegisterExtension final FakeNode a = new FakeNode();
  @RegisterExtension final FakeNode b = new FakeNode();
  private PrefixClient client;

  @BeforeEach
  void connectToBoth() {
    client =
        a.own(
            PrefixClient.builder(a.listen(0) + "," + b.listen(0))
                .timeout(Duration.ofSeconds(60))
                .patience(Duration.ofHours(1)));
    eventually(() -> assertThat(putsOutOfTen(a)).isEqualTo(5));
  }

  @Test
  void writesFollowTheLeaderAndReadsStaySpread() {
    for (FakeNode elected : List.of(a, b, a)) {
      a.leads = elected == a;
      b.leads = elected == b;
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
    a.leads = true;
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
}
