package dev.prefixd.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import com.google.common.net.InetAddresses;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.Suggestion;
import io.grpc.Channel;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PrefixServerTest {
  @Test
  void servesOnItsAddressAndThroughItsChannel() throws IOException {
    try (PrefixServer server = PrefixServer.start();
        PrefixClient client = PrefixClient.connect(server.address())) {
      client.defaultIndex().put("Paris", 2_100_000);

      assertThat(client.defaultIndex().suggest("par"))
          .extracting(Suggestion::term)
          .containsExactly("Paris");
      assertThat(count(server.channel())).isEqualTo(1);
    }
  }

  @Test
  void servesInProcessWithoutAnAddress() {
    try (PrefixServer server = PrefixServer.startInProcess();
        PrefixClient client = PrefixClient.connect(server.channel())) {
      Index index = client.defaultIndex();
      index.load(List.of(Entry.of("Parma"), Entry.of("Paris")));

      try (Stream<Entry> found = index.search("par")) {
        assertThat(found.map(Entry::term)).containsExactly("Paris", "Parma");
      }
      assertThatIllegalStateException()
          .isThrownBy(server::address)
          .withMessageContaining("channel");
    }
  }

  @Test
  void serversShareNoData() {
    try (PrefixServer one = PrefixServer.startInProcess();
        PrefixServer other = PrefixServer.startInProcess();
        PrefixClient client = PrefixClient.connect(one.channel())) {
      client.defaultIndex().put("Paris", 1);

      assertThat(count(other.channel())).isZero();
    }
  }

  @Test
  void closingFreesThePortAndMayBeRepeated() throws IOException {
    PrefixServer server = PrefixServer.start();
    int port = Integer.parseInt(server.address().replace("127.0.0.1:", ""));

    server.close();
    server.close();

    try (ServerSocket socket = new ServerSocket(port, 1, InetAddresses.forString("127.0.0.1"))) {
      assertThat(socket.isBound()).isTrue();
    }
  }

  private static long count(Channel channel) {
    try (PrefixClient client = PrefixClient.connect(channel)) {
      return client.defaultIndex().count("");
    }
  }
}
