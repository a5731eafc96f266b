package dev.prefixd.client;

import com.google.common.collect.MapMaker;
import dev.prefixd.v1.GetServerInfoRequest;
import dev.prefixd.v1.GetServerInfoResponse;
import dev.prefixd.v1.IndexServiceGrpc;
import io.grpc.Attributes;
import io.grpc.Status;
import java.util.Collections;
import java.util.Set;

/**
 * Keeps the requests that use new {@link Features} from servers before 1.2.0, which lack
 * GetServerInfo. The nodes of a cluster may differ, and a node may come back as another release, so
 * an answer holds for one connection alone. A call is opened first, which ties it to a connection,
 * and gets its request once GetServerInfo has been answered on that connection.
 */
final class VersionCheck {
  /** The channel chooses each question's connection, so it may take several to meet a given one. */
  private static final int MAX_QUESTIONS = 64;

  /** A connection is known by the identity of its attributes, and forgotten with them. */
  private final Set<Attributes> passed =
      Collections.newSetFromMap(new MapMaker().weakKeys().makeMap());

  private final Session session;

  /** A channel that grpc-java did not make may never name a connection. It counts as one. */
  private volatile boolean namesConnections;

  VersionCheck(Session session) {
    this.session = session;
  }

  boolean hasPassed(Rpc<?, ?> rpc) {
    return passed.contains(connectionOf(rpc));
  }

  /** Goes on once an open call's server has passed, or else ends the call with the reason. */
  void require(Rpc<?, ?> rpc, String feature, Runnable next) {
    rpc.stayOnConnection();
    if (namesConnections) {
      var unused = rpc.connection.thenRun(() -> check(rpc, feature, next, 0));
    } else {
      check(rpc, feature, next, 0);
    }
  }

  private void check(Rpc<?, ?> rpc, String feature, Runnable next, int asked) {
    if (rpc.isOver()) {
      return;
    }
    if (hasPassed(rpc)) {
      rpc.resume(next);
    } else if (asked == MAX_QUESTIONS) {
      rpc.abort(Status.UNAVAILABLE.withDescription("the server's version could not be learned"));
    } else {
      // A new call runs users' interceptors, so it stays off the transport's threads.
      Threads.BLOCKING.execute(
          () -> rpc.resume(() -> ask(rpc, feature, () -> check(rpc, feature, next, asked + 1))));
    }
  }

  private void ask(Rpc<?, ?> waiting, String feature, Runnable onPass) {
    new Rpc<GetServerInfoRequest, GetServerInfoResponse>(
        session, IndexServiceGrpc.getGetServerInfoMethod(), waiting.values, Route.ANY) {
      @Override
      void onResponse(GetServerInfoResponse response) {}

      @Override
      void onEnd(Status status) {
        if (status.isOk()) {
          namesConnections = connection.isDone();
          passed.add(connectionOf(this));
          onPass.run();
        } else if (status.getCode() == Status.Code.UNIMPLEMENTED) {
          waiting.abort(Session.serverTooOld(feature));
        } else {
          route.avoid();
          waiting.abort(status);
        }
      }
    }.exchange(GetServerInfoRequest.getDefaultInstance(), session.timeout.toNanos());
  }

  private static Attributes connectionOf(Rpc<?, ?> rpc) {
    return rpc.connection.getNow(Attributes.EMPTY);
  }
}
