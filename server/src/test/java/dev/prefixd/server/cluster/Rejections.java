package dev.prefixd.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.server.model.RejectedException;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;

final class Rejections {
  private Rejections() {}

  static void assertRejected(RejectedException.Reason reason, String words, ThrowingCallable call) {
    assertThatThrownBy(call)
        .hasMessageContaining(words)
        .isInstanceOfSatisfying(
            RejectedException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }
}
