package dev.prefixd.server.cli.admin;

import com.google.common.collect.Iterators;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.common.ClientCommand;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.cli.shell.Output;
import dev.prefixd.server.store.Backups;
import dev.prefixd.v1.BackupRequest;
import dev.prefixd.v1.BackupResponse;
import dev.prefixd.v1.BackupServiceGrpc;
import io.grpc.StatusRuntimeException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Iterator;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "backup",
    description = "Save a consistent copy of every index of a running server.",
    footer = {
      "  prefixd backup monday.bak",
      "  prefixd backup --server search-1:50051 --token-file admin.token monday.bak"
    })
public final class BackupCommand extends ClientCommand {
  @Parameters(
      paramLabel = "FILE",
      description = "Where to save it. It is replaced only by a whole, verified backup.")
  Path file = Path.of("");

  @Override
  protected void run(PrefixClient client) throws IOException {
    if (file.toString().equals("-")) {
      throw CommandFailure.usage("a backup is verified before it is kept, so it needs a file");
    }
    try {
      Iterator<BackupResponse> responses =
          BackupServiceGrpc.newBlockingStub(client.channel())
              .backup(BackupRequest.getDefaultInstance());
      Iterator<byte[]> chunks = Iterators.transform(responses, r -> r.getChunk().toByteArray());
      report(output, "saved " + file, Backups.save(chunks, file));
    } catch (StatusRuntimeException e) {
      throw PrefixException.from(e);
    }
  }

  static void report(Output output, String action, Backups.Summary backup) {
    int count = backup.indexes().size();
    output.result(
        action
            + ": revision "
            + backup.revision()
            + ", "
            + count
            + (count == 1 ? " index, " : " indexes, ")
            + backup.bytes()
            + " bytes",
        "revision",
        backup.revision(),
        "indexes",
        backup.indexes(),
        "bytes",
        backup.bytes());
  }
}
