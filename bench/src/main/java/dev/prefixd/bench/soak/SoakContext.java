package dev.prefixd.bench.soak;

import dev.prefixd.bench.harness.ServerProcess;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import dev.prefixd.v1.PrefixSearchServiceGrpc.PrefixSearchServiceBlockingStub;
import java.time.Duration;
import java.util.SplittableRandom;

/** What all clients of one soak share. */
record SoakContext(
    ServerProcess server, Model model, Oracle oracle, Findings findings, Duration stallTimeout) {
  PrefixSearchServiceBlockingStub stub(Duration deadline) {
    return PrefixSearchServiceGrpc.newBlockingStub(server.channel()).withDeadlineAfter(deadline);
  }

  /** Up to {@code length} letters or digits that some key starts with. */
  String someStart(SplittableRandom random, int length) {
    return model
        .key(random.nextInt(model.size()))
        .codePoints()
        .takeWhile(Character::isLetterOrDigit)
        .limit(length)
        .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
        .toString();
  }
}
