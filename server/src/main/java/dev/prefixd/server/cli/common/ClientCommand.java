package dev.prefixd.server.cli.common;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.shell.Output;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

/** A command that calls a server through the SDK. */
public abstract class ClientCommand implements Callable<Integer> {
  @Mixin protected Output output;
  @Mixin protected ConnectionOptions connection;

  protected abstract void run(PrefixClient client) throws IOException;

  @Override
  public Integer call() throws IOException {
    try (PrefixClient client = connection.connect()) {
      run(client);
      output.console().flush();
    }
    return ExitCode.OK;
  }
}
