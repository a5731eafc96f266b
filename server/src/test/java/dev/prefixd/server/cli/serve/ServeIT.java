package dev.prefixd.server.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.common.net.InetAddresses;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.server.cli.Main;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PrefixSearchServiceGrpc;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.StatusRuntimeException;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Scanner;
import java.util.jar.JarFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class ServeIT {
  @TempDir Path folder;

  @Test
  void loadsOnceDrainsWithStreamsOpenAndKeepsItsData() throws Exception {
    Files.writeString(folder.resolve("cities.tsv"), "Paris\t5\nOslo\t3\n");
    Jar prefixd = Jar.prefixd().in(folder).env("PREFIXD_TIMEOUT", "60");

    try (ServerProcess server = prefixd.serve("--load", "cities.tsv");
        PrefixClient client =
            PrefixClient.builder(server.address()).timeout(Duration.ofMinutes(1)).build()) {
      assertThat(server.err()).contains("loaded 2 entries from cities.tsv");
      String query = server.awaitErr("try: prefixd (.*)\n");
      assertThat(prefixd.run(query.split(" ")).succeeded().out()).contains("Paris");
      client.defaultIndex().put("Rome", 4);

      assertThatExceptionOfType(StatusRuntimeException.class)
          .isThrownBy(
              () ->
                  PrefixSearchServiceGrpc.newBlockingStub(client.channel())
                      .count(CountRequest.newBuilder().setPrefix("a".repeat(5 << 20)).build()))
          .withMessageStartingWith("RESOURCE_EXHAUSTED");

      var stubs = PrefixSearchServiceGrpc.newBlockingV2Stub(client.channel());
      stubs
          .load()
          .write(LoadRequest.newBuilder().addEntries(Entry.newBuilder().setTerm("lost")).build());
      var typing = stubs.autocomplete();
      typing.write(AutocompleteRequest.getDefaultInstance());
      assertThat(typing.read()).isNotNull();

      // It exits with 1 if it reaches its deadline, and no client makes it log.
      assertThat(server.stop()).isZero();
      assertThat(server.err().lines()).last().asString().startsWith("try: ");
    }

    assertThat(folder.resolve("prefixd-data")).isNotEmptyDirectory();
    try (ServerProcess server = prefixd.serve("--load", "cities.tsv")) {
      assertThat(server.err()).contains("did not load cities.tsv", "already holds 3 entries");
    }
  }

  @Test
  void isNotServingUntilTheLoadEnds() throws Exception {
    Process server =
        Jar.prefixd()
            .command("serve", "--in-memory", "--listen=127.0.0.1:0", "--log-level=info", "--load=-")
            .start();
    try (Scanner err = new Scanner(server.getErrorStream(), UTF_8);
        OutputStream file = server.getOutputStream()) {
      String address = err.findAll("bound ([0-9.:]+);").findFirst().orElseThrow().group(1);
      ManagedChannel channel =
          Grpc.newChannelBuilder(address, InsecureChannelCredentials.create()).build();
      try {
        var health =
            HealthGrpc.newBlockingStub(channel).watch(HealthCheckRequest.getDefaultInstance());
        assertThat(health.next().getStatus()).isEqualTo(ServingStatus.NOT_SERVING);
        Jar.Result check = Jar.prefixd().run("health", "--server", address, "--timeout=60");
        assertThat(check.exit()).isEqualTo(1);
        assertThat(check.err()).hasLineCount(1).contains("NOT_SERVING");

        file.write("Paris\n".getBytes(UTF_8));
        file.close();
        assertThat(health.next().getStatus()).isEqualTo(ServingStatus.SERVING);
      } finally {
        channel.shutdownNow();
      }
    } finally {
      server.destroyForcibly();
    }
  }

  @Test
  void aPortInUseIsOneLineAndLeavesNoFolder() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddresses.forString("127.0.0.1"))) {
      String address = "127.0.0.1:" + taken.getLocalPort();
      Jar.Result result = Jar.prefixd().in(folder).run("serve", "--listen", address);

      assertThat(result.exit()).isEqualTo(1);
      assertThat(result.err()).hasLineCount(1).contains(address, "already in use");
      assertThat(folder).isEmptyDirectory();
    }
  }

  @Test
  void thePlainJarLeavesLoggingToItsHost() throws IOException {
    String service = "META-INF/services/ch.qos.logback.classic.spi.Configurator";
    String plain = Main.class.getProtectionDomain().getCodeSource().getLocation().getPath();
    try (JarFile embedded = new JarFile(plain);
        JarFile runnable = new JarFile(System.getProperty("prefixd.jar"))) {
      assertThat(runnable.getEntry(service)).isNotNull();
      assertThat(embedded.stream()).noneMatch(entry -> entry.getName().contains("logback"));
    }
  }
}
