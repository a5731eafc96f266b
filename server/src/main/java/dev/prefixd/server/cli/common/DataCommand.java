package dev.prefixd.server.cli.common;

import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.IOException;
import picocli.CommandLine.Option;

/** A command that reads or writes the entries of one index. */
public abstract class DataCommand extends ClientCommand {
  @Option(
      names = "--index",
      paramLabel = "NAME",
      order = ConnectionOptions.ORDER,
      description = "The index. Default: default.")
  String indexName = "default";

  protected abstract void run(PrefixClient client, Index index) throws IOException;

  @Override
  protected final void run(PrefixClient client) throws IOException {
    try {
      run(client, client.index(indexName));
    } catch (PrefixException.InvalidArgument e) {
      throw CommandFailure.usage(ErrorReport.describe(e));
    }
  }
}
