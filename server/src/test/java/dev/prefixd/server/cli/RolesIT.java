package dev.prefixd.server.cli;

import static io.grpc.Status.Code.PERMISSION_DENIED;
import static io.grpc.Status.Code.UNAUTHENTICATED;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.Empty;
import dev.prefixd.server.testing.Jar;
import dev.prefixd.server.testing.ServerProcess;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import io.grpc.stub.MetadataUtils;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Calls every method that the packaged server has registered, with every kind of token. The methods
 * come from reflection, so a new one is held to the admin role until it is named here.
 */
@Timeout(300)
class RolesIT {
  private static final Set<String> READS =
      Set.of(
          "Search",
          "Suggest",
          "Autocomplete",
          "Get",
          "Count",
          "PrefixesOf",
          "CommonPrefix",
          "GetIndex",
          "ListIndexes",
          "GetServerInfo",
          "ServerReflectionInfo");
  private static final Set<String> WRITES =
      Set.of(
          "Put",
          "Update",
          "Delete",
          "DeletePrefix",
          "DeleteMatching",
          "Increment",
          "Write",
          "Load");

  /** An empty request means the default index. These name none, or refuse inside the stream. */
  private static final Set<String> OPEN_TO_OTHER_INDEXES =
      Set.of("ListIndexes", "GetServerInfo", "ServerReflectionInfo", "Autocomplete", "Write");

  private static final String SECRET = "-0123456789abcdef";

  @Test
  void everyMethodAsksForItsRoleAndNoTokenIsLogged(@TempDir Path folder) throws Exception {
    Path tokens =
        Files.writeString(
            folder.resolve("tokens"),
            "read@ read\nwrite@ write\nadmin@ admin\nother@ admin other".replace("@", SECRET));
    try (ServerProcess server =
        Jar.prefixd().serve("--in-memory", "--tokens=" + tokens, "--log-level=debug")) {
      ManagedChannel channel =
          Grpc.newChannelBuilder(server.address(), InsecureChannelCredentials.create()).build();
      try {
        List<String> methods = methods(as(channel, "read"));
        assertThat(methods)
            .contains("prefixd.v1.IndexService/Compact", "grpc.health.v1.Health/Check");
        for (String method : methods) {
          checkRoles(channel, method);
        }
      } finally {
        channel.shutdownNow();
      }
      assertThat(server.stop()).isZero();
      assertThat(server.err()).doesNotContain(SECRET);
    }
  }

  private static void checkRoles(Channel channel, String method) throws Exception {
    String name = MethodDescriptor.extractBareMethodName(method);
    if (method.startsWith("grpc.health.")) {
      assertThat(call(channel, method)).as(method).isEqualTo(Status.Code.OK);
      return;
    }
    assertThat(call(channel, method)).as(method).isEqualTo(UNAUTHENTICATED);
    assertThat(call(as(channel, "unknown"), method)).as(method).isEqualTo(UNAUTHENTICATED);
    checkRole(channel, method, "read", READS.contains(name));
    checkRole(channel, method, "write", READS.contains(name) || WRITES.contains(name));
    checkRole(channel, method, "admin", true);
    checkRole(channel, method, "other", OPEN_TO_OTHER_INDEXES.contains(name));
  }

  private static void checkRole(Channel channel, String method, String token, boolean allowed)
      throws Exception {
    Status.Code code = call(as(channel, token), method);
    if (allowed) {
      assertThat(code)
          .as("%s as %s", method, token)
          .isNotIn(PERMISSION_DENIED, UNAUTHENTICATED, Status.Code.UNIMPLEMENTED);
    } else {
      assertThat(code).as("%s as %s", method, token).isEqualTo(PERMISSION_DENIED);
    }
  }

  private static List<String> methods(Channel channel) throws Exception {
    var reflection = ServerReflectionGrpc.newBlockingV2Stub(channel).serverReflectionInfo();
    reflection.write(ServerReflectionRequest.newBuilder().setListServices("").build());
    List<String> methods = new ArrayList<>();
    for (ServiceResponse service : reflection.read().getListServicesResponse().getServiceList()) {
      String name = service.getName();
      reflection.write(ServerReflectionRequest.newBuilder().setFileContainingSymbol(name).build());
      FileDescriptorProto file =
          FileDescriptorProto.parseFrom(
              reflection.read().getFileDescriptorResponse().getFileDescriptorProto(0));
      int before = methods.size();
      file.getServiceList().stream()
          .filter(declared -> name.endsWith("." + declared.getName()))
          .flatMap(declared -> declared.getMethodList().stream())
          .forEach(method -> methods.add(name + "/" + method.getName()));
      assertThat(methods).as("with those of %s", name).hasSizeGreaterThan(before);
    }
    reflection.halfClose();
    return methods;
  }

  /** Sends one empty message, which is a valid request of any type. OK means any answer. */
  private static Status.Code call(Channel channel, String method) throws Exception {
    MethodDescriptor.Marshaller<Empty> anything = ProtoUtils.marshaller(Empty.getDefaultInstance());
    ClientCall<Empty, Empty> call =
        channel.newCall(
            MethodDescriptor.newBuilder(anything, anything)
                .setFullMethodName(method)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .build(),
            CallOptions.DEFAULT);
    CompletableFuture<Status.Code> code = new CompletableFuture<>();
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onMessage(Empty answer) {
            code.complete(Status.Code.OK);
          }

          @Override
          public void onClose(Status status, Metadata trailers) {
            code.complete(status.getCode());
          }
        },
        new Metadata());
    call.request(1);
    call.sendMessage(Empty.getDefaultInstance());
    call.halfClose();
    try {
      return code.get(60, SECONDS);
    } finally {
      call.cancel("answered", null);
    }
  }

  private static Channel as(Channel channel, String token) {
    Metadata headers = new Metadata();
    headers.put(
        Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER),
        "Bearer " + token + SECRET);
    return ClientInterceptors.intercept(
        channel, MetadataUtils.newAttachHeadersInterceptor(headers));
  }
}
