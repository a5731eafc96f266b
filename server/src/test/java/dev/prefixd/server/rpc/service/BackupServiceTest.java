package dev.prefixd.server.rpc.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterators;
import com.google.protobuf.ByteString;
import dev.prefixd.server.rpc.TestServer;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.store.Backups;
import dev.prefixd.v1.BackupRequest;
import dev.prefixd.v1.BackupResponse;
import dev.prefixd.v1.BackupServiceGrpc;
import dev.prefixd.v1.Entry;
import io.grpc.Context;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupServiceTest {
  @AutoClose
  private final TestServer server =
      TestServer.inProcess(builder -> builder.service(BackupService::new));

  @TempDir Path temp;

  private static Iterator<BackupResponse> backup(TestServer from, long minRevision) {
    return BackupServiceGrpc.newBlockingStub(from.channel())
        .backup(BackupRequest.newBuilder().setMinRevision(minRevision).build());
  }

  private Backups.Summary save(Iterator<BackupResponse> responses) throws IOException {
    return Backups.save(
        Iterators.transform(responses, response -> response.getChunk().toByteArray()),
        temp.resolve("backup"));
  }

  private long putMegabyte() {
    ByteString payload = ByteString.copyFrom(new byte[1 << 16]);
    return server.put(
        IntStream.range(0, 16)
            .mapToObj(i -> Entry.newBuilder().setTerm("term" + i).setPayload(payload).build())
            .toArray(Entry[]::new));
  }

  @Test
  void writesGoOnWhileABackupIsReadAndAreNotInIt() throws IOException {
    long revision = putMegabyte();
    Iterator<BackupResponse> responses = backup(server, 0);
    BackupResponse first = responses.next();
    assertThat(putMegabyte()).isGreaterThan(revision);

    Backups.Summary saved = save(Iterators.concat(Iterators.singletonIterator(first), responses));
    assertThat(saved.revision()).isEqualTo(revision).isEqualTo(first.getRevision());
    assertThat(saved.bytes()).isGreaterThan(1 << 20);
  }

  @Test
  void waitsForMinRevision() throws IOException {
    Iterator<BackupResponse> responses = backup(server, 2);
    putMegabyte();
    putMegabyte();
    assertThat(save(responses).revision()).isEqualTo(2);
  }

  @Test
  void revisionThatNeverComesEndsTheCall() {
    ServerLimits impatient = ServerLimits.DEFAULT.withStallTimeout(Duration.ofMillis(50));
    try (TestServer idle =
        TestServer.inProcess(builder -> builder.limits(impatient).service(BackupService::new))) {
      assertThatThrownBy(() -> backup(idle, -1).next())
          .hasMessageContainingAll("DEADLINE_EXCEEDED", "min_revision is 18446744073709551615");
    }
  }

  @Test
  void cancelledBackupsMakeRoomForOthers() {
    putMegabyte();
    try (Context.CancellableContext calls = Context.current().withCancellation()) {
      calls.run(
          () -> {
            backup(server, Long.MAX_VALUE);
            for (int i = 1; i < BackupService.MAX_BACKUPS; i++) {
              backup(server, 0).next();
            }
          });
      assertThatThrownBy(() -> backup(server, 0).next())
          .hasMessageContainingAll("RESOURCE_EXHAUSTED", "4 backups are running");
    }
    await()
        .atMost(Duration.ofSeconds(30))
        .ignoreException(StatusRuntimeException.class)
        .until(() -> save(backup(server, 0)).revision() == 1);
  }
}
