package dev.prefixd.bench.server;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Side;

/** Everything that the HTTP benchmark measures. */
enum HttpSide implements Side {
  HTTP_64(PREFIXD),
  GRPC_64(reference("unary gRPC, 1 connection")),
  GRPC_64_CONNECTIONS(reference("unary gRPC, 64 connections")),
  HTTP_1(PREFIXD),
  GRPC_1(reference("unary gRPC"));

  private final Contender contender;

  HttpSide(Contender contender) {
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }
}
