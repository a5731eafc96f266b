package dev.prefixd.server.rpc.service;

import io.grpc.Context;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/**
 * Hears of the unary calls that a Write stream carries, which no interceptor sees. An interceptor
 * that counts calls puts one in the stream's context.
 */
@FunctionalInterface
public interface CarriedCalls {
  Context.Key<CarriedCalls> KEY =
      Context.keyWithDefault("prefixd-carried-calls", (method, code, nanos) -> {});

  /** Often called on the log's thread, so it must be quick and must not throw. */
  void ended(MethodDescriptor<?, ?> method, Status.Code code, long nanos);
}
