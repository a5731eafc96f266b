package dev.prefixd.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.prefixd.v1.DeleteIndexResponse;
import io.grpc.MethodDescriptor;
import io.grpc.Status.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Sends the requests of docs/reference/api.md, in order. */
class ApiDocTest {
  private static final Pattern COMMAND =
      Pattern.compile("(?m)^grpcurl -plaintext -d '(.*)' localhost:50051 (prefixd\\S+)$");

  /** grpcurl writes a field mask as a message, and standard JSON as a string. */
  private static final Pattern GRPCURL_MASK = Pattern.compile("\\{\"paths\":\\[(\"\\w+\")]}");

  @Test
  void everyCallHasAnExampleThatWorks() throws IOException {
    Map<String, MethodDescriptor<Message, Message>> methods = new HashMap<>();
    AnyCall.methods().forEach(method -> methods.put(method.getFullMethodName(), method));
    Set<String> shown = new HashSet<>();

    try (TestServer server = TestServer.inProcess(builder -> {})) {
      Matcher command = COMMAND.matcher(Files.readString(Path.of("../docs/reference/api.md")));
      while (command.find()) {
        var method = methods.get(command.group(2));
        var call = TestCall.open(server, method);
        for (String json : command.group(1).split("(?<=\\}) (?=\\{)", -1)) {
          Message.Builder request = AnyCall.newRequest(method);
          JsonFormat.parser().merge(GRPCURL_MASK.matcher(json).replaceAll("$1"), request);
          call.send(request.build());
        }
        assertThat(call.halfClose().rest(Code.OK))
            .as(command.group())
            .isNotEmpty()
            .allMatch(ApiDocTest::showsSomething);
        shown.add(command.group(2));
      }
    }

    assertThat(shown).isEqualTo(methods.keySet());
  }

  /** An example that finds or changes nothing would answer with little but its revision. */
  private static boolean showsSomething(Message response) {
    return response instanceof DeleteIndexResponse
        || response.getAllFields().keySet().stream()
            .anyMatch(field -> !Set.of("revision", "cursor").contains(field.getName()));
  }
}
