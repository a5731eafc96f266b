package dev.prefixd.bench.cluster;

import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import com.google.protobuf.Empty;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.UnknownFieldSet.Field;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.BenchException;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Loopback;
import dev.prefixd.bench.harness.Packages;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.client.Entry;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Three nodes of Debian's etcd on loopback, with its default settings, and a client of the leader.
 * The three messages that are needed are spelled out by field number, to spare a client library.
 */
final class Etcd implements AutoCloseable {
  private static final MethodDescriptor<Empty, Empty> PUT = method("KV/Put");
  private static final MethodDescriptor<Empty, Empty> RANGE = method("KV/Range");
  private static final MethodDescriptor<Empty, Empty> STATUS = method("Maintenance/Status");

  private final List<Child> processes = new ArrayList<>();
  private final List<ManagedChannel> channels = new ArrayList<>();
  private final ManagedChannel leader;

  private record Node(String name, int clientPort, int peerPort) {}

  Etcd(Run run) throws IOException {
    Path program = Packages.debian("usr/bin/etcd", "etcd-server");
    Path version = run.scratch().resolve("etcd-version");
    Child.run("etcd --version", new ProcessBuilder(program.toString(), "--version"), version);
    run.note(Files.readAllLines(version).get(0).replace(" Version:", ": version") + ".");
    List<Node> nodes = new ArrayList<>();
    for (String name : List.of("etcd1", "etcd2", "etcd3")) {
      nodes.add(new Node(name, Loopback.freePort(), Loopback.freePort()));
    }
    String members =
        nodes.stream().map(node -> node.name() + "=" + url(node.peerPort())).collect(joining(","));
    for (Node node : nodes) {
      ProcessBuilder command =
          new ProcessBuilder(
              program.toString(),
              "--name=" + node.name(),
              "--data-dir=" + run.scratch().resolve(node.name()),
              "--listen-client-urls=" + url(node.clientPort()),
              "--advertise-client-urls=" + url(node.clientPort()),
              "--listen-peer-urls=" + url(node.peerPort()),
              "--initial-advertise-peer-urls=" + url(node.peerPort()),
              "--initial-cluster=" + members);
      processes.add(Child.start("etcd", command, run.scratch().resolve(node.name() + ".log")));
      channels.add(Loopback.channel(node.clientPort()));
    }
    processes.get(0).await(() -> findLeader().isPresent());
    leader = findLeader().orElseThrow(() -> new BenchException("etcd has lost its leader"));
  }

  private Optional<ManagedChannel> findLeader() {
    return channels.stream().filter(Etcd::leads).findAny();
  }

  /** Compares StatusResponse.leader with its header's member_id. */
  private static boolean leads(ManagedChannel node) {
    try {
      UnknownFieldSet status = call(node, STATUS, Empty.getDefaultInstance());
      UnknownFieldSet header =
          UnknownFieldSet.parseFrom(status.getField(1).getLengthDelimitedList().get(0));
      return status.getField(4).getVarintList().equals(header.getField(2).getVarintList());
    } catch (StatusRuntimeException | InvalidProtocolBufferException notYet) {
      node.resetConnectBackoff();
      return false;
    }
  }

  /** Stores the id as a key, and the whole record as its value. */
  CompletableFuture<?> put(Entry record) {
    CompletableFuture<Empty> answer = new CompletableFuture<>();
    ClientCalls.asyncUnaryCall(
        leader.newCall(PUT, CallOptions.DEFAULT),
        message(
            pair(
                ByteString.copyFromUtf8(record.id()),
                ByteString.copyFromUtf8(Records.flat(record)))),
        new StreamObserver<>() {
          @Override
          public void onNext(Empty response) {}

          @Override
          public void onError(Throwable failure) {
            answer.completeExceptionally(failure);
          }

          @Override
          public void onCompleted() {
            answer.complete(Empty.getDefaultInstance());
          }
        });
    return answer;
  }

  /** A Range from key 0 to range_end 0 covers every key; field 9 asks for the count alone. */
  long count() {
    ByteString zero = ByteString.copyFrom(new byte[1]);
    Empty all = message(pair(zero, zero).addField(9, Field.newBuilder().addVarint(1).build()));
    return call(leader, RANGE, all).getField(4).getVarintList().stream().findAny().orElse(0L);
  }

  private static UnknownFieldSet.Builder pair(ByteString first, ByteString second) {
    return UnknownFieldSet.newBuilder()
        .addField(1, Field.newBuilder().addLengthDelimited(first).build())
        .addField(2, Field.newBuilder().addLengthDelimited(second).build());
  }

  private static Empty message(UnknownFieldSet.Builder fields) {
    return Empty.newBuilder().setUnknownFields(fields.build()).build();
  }

  private static UnknownFieldSet call(
      ManagedChannel node, MethodDescriptor<Empty, Empty> method, Empty request) {
    CallOptions options = CallOptions.DEFAULT.withDeadlineAfter(30, TimeUnit.SECONDS);
    return ClientCalls.blockingUnaryCall(node, method, options, request).getUnknownFields();
  }

  private static MethodDescriptor<Empty, Empty> method(String name) {
    MethodDescriptor.Marshaller<Empty> any = ProtoUtils.marshaller(Empty.getDefaultInstance());
    return MethodDescriptor.newBuilder(any, any)
        .setType(MethodDescriptor.MethodType.UNARY)
        .setFullMethodName("etcdserverpb." + name)
        .build();
  }

  private static String url(int port) {
    return "http://" + Loopback.address(port);
  }

  @Override
  public void close() {
    channels.forEach(ManagedChannel::shutdownNow);
    // One at a time, or the leader waits seconds to hand over to a node that is stopping too.
    processes.forEach(Child::close);
  }
}
