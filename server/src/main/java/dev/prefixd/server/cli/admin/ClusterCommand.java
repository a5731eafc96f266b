package dev.prefixd.server.cli.admin;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import dev.prefixd.server.cli.common.ConnectionOptions;
import dev.prefixd.server.cli.serve.ClusterOptions;
import dev.prefixd.server.cli.shell.Output;
import dev.prefixd.server.cluster.node.Member;
import dev.prefixd.v1.AddMemberRequest;
import dev.prefixd.v1.ClusterServiceGrpc;
import dev.prefixd.v1.ClusterServiceGrpc.ClusterServiceBlockingStub;
import dev.prefixd.v1.GetClusterStatusRequest;
import dev.prefixd.v1.GetClusterStatusResponse;
import dev.prefixd.v1.RemoveMemberRequest;
import io.grpc.StatusRuntimeException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "cluster",
    synopsisSubcommandLabel = "COMMAND",
    description = "Show and change the members of a cluster.",
    footer = {"  prefixd cluster status", "  prefixd cluster add n4=10.0.0.4:50052"},
    subcommands = {
      ClusterCommand.Status.class,
      ClusterCommand.Add.class,
      ClusterCommand.Remove.class
    })
public final class ClusterCommand {

  /** A call to one node, whether or not it is serving. */
  abstract static class Call implements Runnable {
    @Mixin Output output;
    @Mixin ConnectionOptions connection;

    /** The deadline without {@code --timeout}. */
    abstract double defaultSeconds();

    abstract void run(ClusterServiceBlockingStub cluster);

    @Override
    public void run() {
      double seconds = connection.timeout != null ? connection.timeout : defaultSeconds();
      try (PrefixClient client = connection.connect(false)) {
        run(
            ClusterServiceGrpc.newBlockingStub(client.channel())
                .withDeadlineAfter(Math.round(seconds * 1000), TimeUnit.MILLISECONDS));
      } catch (StatusRuntimeException e) {
        throw PrefixException.from(e);
      }
    }
  }

  @Command(
      name = "status",
      description = "Show the members and the leader, as one node sees them.",
      footer = {"  prefixd cluster status", "  prefixd cluster status --server n2:50051 --json"})
  static final class Status extends Call {
    @Override
    double defaultSeconds() {
      return ConnectionOptions.DEFAULT_TIMEOUT_SECONDS;
    }

    @Override
    void run(ClusterServiceBlockingStub cluster) {
      GetClusterStatusResponse status =
          cluster.getClusterStatus(GetClusterStatusRequest.getDefaultInstance());
      List<Map<String, Object>> members =
          status.getMembersList().stream().map(Status::fields).toList();
      if (output.isJson()) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("node_id", status.getNodeId());
        fields.put("leader_id", status.getLeaderId());
        fields.put("term", status.getTerm());
        fields.put("revision", status.getRevision());
        fields.put("serving", status.getServing());
        fields.put("problem", status.getProblem());
        fields.put("members", members);
        fields.put("log_format", status.getLogFormat());
        output.object(fields);
        return;
      }
      output.row(summary(status));
      if (!status.getProblem().isEmpty()) {
        output.row(status.getProblem());
      }
      if (!members.isEmpty()) {
        output.table(
            List.of("ID", "ADDRESS", "STATE", "APPLIED", "SNAPSHOT"),
            members.stream().map(member -> List.copyOf(member.values())).toList());
      }
    }

    private static String summary(GetClusterStatusResponse status) {
      return String.format(
          Locale.ROOT,
          "%s is %s at revision %d; %s in term %d",
          status.getNodeId(),
          status.getServing() ? "serving" : "not serving",
          status.getRevision(),
          status.getLeaderId().isEmpty() ? "no leader" : status.getLeaderId() + " leads",
          status.getTerm());
    }

    private static Map<String, Object> fields(dev.prefixd.v1.Member member) {
      Map<String, Object> fields = new LinkedHashMap<>();
      fields.put("id", member.getId());
      fields.put("address", member.getAddress());
      fields.put(
          "state", member.getState().name().replace("MEMBER_STATE_", "").toLowerCase(Locale.ROOT));
      fields.put("applied_position", member.getAppliedPosition());
      fields.put("snapshot_position", member.getSnapshotPosition());
      return fields;
    }
  }

  @Command(
      name = "add",
      description = {
        "Copy the data to a running node, and make it a member.",
        "Waits for as long as that takes, unless --timeout is given."
      },
      footer = "  prefixd cluster add n4=10.0.0.4:50052")
  static final class Add extends Call {
    @Parameters(
        paramLabel = "ID=HOST:PORT",
        converter = ClusterOptions.MemberValue.class,
        description = "The new node, as its own --peers names it.")
    @Nullable Member member;

    @Override
    double defaultSeconds() {
      return TimeUnit.DAYS.toSeconds(1);
    }

    @Override
    void run(ClusterServiceBlockingStub cluster) {
      Member added = requireNonNull(member);
      cluster.addMember(
          AddMemberRequest.newBuilder().setId(added.id()).setAddress(added.address()).build());
      output.result(added.id() + " is a member", "id", added.id(), "address", added.address());
    }
  }

  @Command(
      name = "remove",
      description = {
        "Remove a member, running or not.",
        "Waits for up to a minute, unless --timeout is given."
      },
      footer = "  prefixd cluster remove n3")
  static final class Remove extends Call {
    @Parameters(paramLabel = "ID", description = "The member's --node-id.")
    String id = "";

    @Override
    double defaultSeconds() {
      return 60;
    }

    @Override
    void run(ClusterServiceBlockingStub cluster) {
      cluster.removeMember(RemoveMemberRequest.newBuilder().setId(id).build());
      output.result("removed " + id, "id", id);
    }
  }
}
