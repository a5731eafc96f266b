package dev.prefixd.client;

import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** .ci/compatibility runs this on the last gRPC that is too old. */
@EnabledIfSystemProperty(named = "grpc.tooOld", matches = "true")
class GrpcVersionTest {
  @Test
  void buildingAClientFailsAndNamesTheCure() {
    assertThatIllegalStateException()
        .isThrownBy(PrefixClient.builder("localhost")::build)
        .withMessageContainingAll("1.60.0", "grpc-bom");
  }
}
