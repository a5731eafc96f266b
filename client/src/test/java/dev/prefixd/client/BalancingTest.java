package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.PutRequest;
import io.grpc.EquivalentAddressGroup;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Several nodes on loopback, through the channel that the SDK makes itself. */
@Timeout(120)
class BalancingTest {
  @RegisterExtension final FakeNode a = new FakeNode();
  @RegisterExtension final FakeNode b = new FakeNode();

  /** Returns a client once both kinds of read have reached both nodes. */
  private PrefixClient connectToBoth() {
    return connectToBoth(Duration.ofSeconds(1));
  }

  private PrefixClient connectToBoth(Duration patience) {
    PrefixClient client =
        a.own(
            PrefixClient.builder(a.listen(0) + ", " + b.listen(0))
                .patience(patience)
                .timeout(Duration.ofSeconds(60)));
    eventually(
        () -> {
          read(client, 2);
          for (FakeNode node : List.of(a, b)) {
            assertThat(node.received(CountRequest.class)).isNotEmpty();
            assertThat(node.received(AutocompleteRequest.class)).isNotEmpty();
          }
        });
    return client;
  }

  private static void read(PrefixClient client, int times) {
    for (int i = 0; i < times; i++) {
      assertThat(client.defaultIndex().count("")).isEqualTo(7);
      assertThat(client.defaultIndex().suggest("x")).hasSize(1);
    }
  }

  private static int requestsTo(FakeNode node) {
    return node.received(Object.class).size();
  }

  @Test
  void callsLeaveANodeThatIsNotServingAndReturnToIt() {
    PrefixClient client = connectToBoth();

    a.setServing(false);
    eventually(
        () -> {
          int before = requestsTo(a);
          read(client, 4);
          assertThat(requestsTo(a)).isEqualTo(before);
        });

    int suggestions = a.received(AutocompleteRequest.class).size();
    a.setServing(true);
    eventually(
        () -> {
          client.defaultIndex().suggest("x");
          assertThat(a.received(AutocompleteRequest.class)).hasSizeGreaterThan(suggestions);
        });
  }

  @Test
  void aNodeThatIsNotServingIsWaitedForUnlessHealthIsIgnored() {
    String address = a.listen(0);
    a.setServing(false);
    var patient =
        a.own(PrefixClient.builder(address).timeout(Duration.ofSeconds(60))).listIndexesAsync();

    read(a.own(PrefixClient.builder(address).checkHealth(false)), 1);

    assertThat(patient).isNotDone();
    a.setServing(true);
    assertThat(patient.join()).isEmpty();
  }

  @Test
  void aNodeThatDiesGoesUnnoticed() throws InterruptedException {
    PrefixClient client = connectToBoth();
    a.onSuggest = (request, out) -> {};
    var waiting =
        IntStream.range(0, 4).mapToObj(i -> client.defaultIndex().suggestAsync("x")).toList();

    a.kill();

    assertThat(waiting).allSatisfy(answer -> assertThat(answer.join()).hasSize(1));
    read(client, 4);
  }

  @Test
  void aHealthyNodeThatLagsIsLeftAndThenShunned() {
    PrefixClient client = connectToBoth();
    b.revision = 9;
    client.advanceRevision(9);
    int before = requestsTo(a);

    read(client, 20);

    // Its suggestion stream and one unary call find it out; round robin alone would send it 20.
    assertThat(requestsTo(a) - before).isBetween(1, 6);
  }

  @Test
  void aWriteMovesFromASilentNodeWithItsId() {
    PrefixClient client = connectToBoth(Duration.ofMillis(250));
    a.onPut = (request, out) -> {};

    eventually(
        () -> {
          client.defaultIndex().put("x", 1);
          assertThat(a.received(PutRequest.class)).isNotEmpty();
        });

    assertThat(b.received(PutRequest.class)).containsAll(a.received(PutRequest.class));
  }

  @Test
  void aWriteKeepsMovingWhileEveryNodeIsSilent() {
    PrefixClient client = connectToBoth(Duration.ofMillis(100));
    a.onPut = (request, out) -> {};
    b.onPut = a.onPut;
    var put = client.defaultIndex().putAsync("x", 1);
    eventually(
        () ->
            assertThat(List.of(a, b))
                .allMatch(node -> node.received(PutRequest.class).size() >= 2));

    b.onPut = b::acceptPut;

    assertThat(put.join().created()).isEqualTo(1);
  }

  @Test
  void aCallWaitsOutARestart() throws InterruptedException {
    String address = a.listen(0);
    PrefixClient client = a.own(PrefixClient.builder(address).timeout(Duration.ofSeconds(60)));
    read(client, 1);

    a.kill();
    var answer = client.defaultIndex().suggestAsync("x");
    b.listen(Address.parseAll(address).get(0).port());

    assertThat(answer.join()).hasSize(1);
  }

  @Test
  void aServerThatWasNeverThereIsReportedLongBeforeTheTimeout() throws InterruptedException {
    String address = a.listen(0);
    a.kill();
    PrefixClient client = a.own(PrefixClient.builder(address).timeout(Duration.ofHours(1)));

    assertThatThrownBy(client::listIndexes)
        .isInstanceOf(PrefixException.Unavailable.class)
        .hasMessageStartingWith("cannot reach " + address + ": Connection refused");
  }

  @Test
  void everyAddressOfANameIsANodeKnownByThatName() throws UnknownHostException {
    var nodes =
        AddressResolver.nodesOf(
            new Address("search", 7),
            InetAddress.getByAddress(new byte[] {127, 0, 0, 2}),
            InetAddress.getByAddress(new byte[] {127, 0, 0, 3}));

    assertThat(nodes)
        .extracting(
            node -> node.getAttributes().get(EquivalentAddressGroup.ATTR_AUTHORITY_OVERRIDE))
        .containsExactly("search:7", "search:7");
  }

  @Test
  void aNameOrAGrpcTargetServesAsAnAddress() {
    String address = a.listen(0);

    for (String servers : List.of(address.replace("127.0.0.1", "localhost"), "dns:///" + address)) {
      read(a.own(PrefixClient.builder(servers)), 1);
    }
  }
}
