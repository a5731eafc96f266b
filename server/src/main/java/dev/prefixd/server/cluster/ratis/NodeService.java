package dev.prefixd.server.cluster.ratis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.server.cluster.node.NodeInfo;
import java.io.ByteArrayInputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.function.Supplier;
import org.apache.ratis.thirdparty.io.grpc.CallOptions;
import org.apache.ratis.thirdparty.io.grpc.ManagedChannel;
import org.apache.ratis.thirdparty.io.grpc.MethodDescriptor;
import org.apache.ratis.thirdparty.io.grpc.ServerCallHandler;
import org.apache.ratis.thirdparty.io.grpc.ServerServiceDefinition;
import org.apache.ratis.thirdparty.io.grpc.Status;
import org.apache.ratis.thirdparty.io.grpc.StatusRuntimeException;
import org.apache.ratis.thirdparty.io.grpc.netty.NettyChannelBuilder;
import org.apache.ratis.thirdparty.io.grpc.stub.ClientCalls;
import org.apache.ratis.thirdparty.io.grpc.stub.ServerCalls;
import org.apache.ratis.thirdparty.io.netty.handler.ssl.SslContext;
import org.jspecify.annotations.Nullable;

/**
 * What nodes ask each other outside the log: a gRPC service beside Ratis's, on the peer port. The
 * first release lacks it, which is how a node of that release is recognised.
 */
public final class NodeService {
  private static final String NAME = "prefixd.peer.Node";
  private static final MethodDescriptor<byte[], byte[]> DESCRIBE = method("Describe");
  private static final MethodDescriptor<byte[], byte[]> HAS_PREPARED = method("HasPrepared");

  private NodeService() {}

  public static ServerServiceDefinition serving(Supplier<NodeInfo> info, ReplicaMachine machine) {
    return ServerServiceDefinition.builder(NAME)
        .addMethod(DESCRIBE, handler((request, reply) -> info.get().writeTo(reply)))
        .addMethod(
            HAS_PREPARED,
            handler(
                (request, reply) ->
                    reply.writeBoolean(
                        machine.hasPrepared(request.readLong(), request.readLong()))))
        .build();
  }

  private interface Handler {
    void answer(DataInput request, DataOutput reply) throws IOException;
  }

  private static ServerCallHandler<byte[], byte[]> handler(Handler handler) {
    return ServerCalls.asyncUnaryCall(
        (request, replies) -> {
          ByteArrayDataOutput reply = ByteStreams.newDataOutput();
          try {
            handler.answer(input(request), reply);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          replies.onNext(reply.toByteArray());
          replies.onCompleted();
        });
  }

  /** A connection to one member's service. Its methods block. */
  public static final class Client implements AutoCloseable {
    private final Member member;
    private final Duration timeout;
    private final ManagedChannel channel;

    Client(Member member, @Nullable SslContext tls, Duration timeout) {
      this.member = member;
      this.timeout = timeout;
      NettyChannelBuilder builder =
          NettyChannelBuilder.forTarget(member.address()).proxyDetector(address -> null);
      channel = (tls == null ? builder.usePlaintext() : builder.sslContext(tls)).build();
    }

    /** Returns null if the node runs the first release. Fails if another node answers. */
    @Nullable NodeInfo describe() throws IOException {
      DataInput reply = call(DESCRIBE, new byte[0]);
      NodeInfo info = reply == null ? null : NodeInfo.readFrom(reply);
      if (info != null && !info.self().equals(member)) {
        throw new IOException("the node there calls itself " + info.self());
      }
      return info;
    }

    public boolean hasPrepared(long upload, long revision) throws IOException {
      byte[] request =
          ByteBuffer.allocate(2 * Long.BYTES).putLong(upload).putLong(revision).array();
      DataInput reply = call(HAS_PREPARED, request);
      return reply == null || reply.readBoolean();
    }

    private @Nullable DataInput call(MethodDescriptor<byte[], byte[]> method, byte[] request)
        throws IOException {
      CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(timeout.toMillis(), MILLISECONDS);
      try {
        return input(ClientCalls.blockingUnaryCall(channel, method, options, request));
      } catch (StatusRuntimeException e) {
        if (e.getStatus().getCode() == Status.Code.UNIMPLEMENTED) {
          return null;
        }
        throw new IOException(e);
      }
    }

    @Override
    public void close() {
      channel.shutdownNow();
    }
  }

  private static DataInput input(byte[] message) {
    return new DataInputStream(new ByteArrayInputStream(message));
  }

  private static MethodDescriptor<byte[], byte[]> method(String name) {
    MethodDescriptor.Marshaller<byte[]> bytes =
        new MethodDescriptor.Marshaller<>() {
          @Override
          public InputStream stream(byte[] message) {
            return new ByteArrayInputStream(message);
          }

          @Override
          public byte[] parse(InputStream message) {
            try {
              return message.readAllBytes();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        };
    return MethodDescriptor.newBuilder(bytes, bytes)
        .setType(MethodDescriptor.MethodType.UNARY)
        .setFullMethodName(MethodDescriptor.generateFullMethodName(NAME, name))
        .build();
  }
}
