package dev.prefixd.server.rpc.access;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The addresses here are literals that are only looked at: none is bound, called or looked up. */
class ExposureTest {
  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1", "127.8.9.10", "::1", "::ffff:127.0.0.1"})
  void loopbackNeedsNothing(String host) {
    assertThat(Exposure.objection(new InetSocketAddress(host, 1), false, false)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1", "2001:db8::1"})
  void anyOtherAddressNeedsBothAndIsToldWhatItLacks(String host) {
    InetSocketAddress address = new InetSocketAddress(host, 1);
    assertThat(Exposure.objection(address, true, true)).isEmpty();
    assertThat(Exposure.objection(address, false, false).orElseThrow())
        .contains("--tls-cert", "--tokens");
    assertThat(Exposure.objection(address, true, false).orElseThrow())
        .contains("--tokens")
        .doesNotContain("--tls-cert");
    assertThat(Exposure.objection(address, false, true).orElseThrow())
        .contains("--tls-cert")
        .doesNotContain("--tokens");
  }

  @Test
  void anUnresolvedNameIsNotTakenOnTrust() {
    assertThat(Exposure.isLoopback(InetSocketAddress.createUnresolved("localhost", 1))).isFalse();
  }
}
