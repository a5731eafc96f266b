package dev.prefixd.client;

import io.grpc.LoadBalancer;
import io.grpc.Status;

/**
 * Refuses a grpc-java that an application has pinned below what the SDK needs. gRPC would swallow
 * the linkage error on its own threads, and every call would merely time out.
 */
final class GrpcVersion {
  private static final String OLDEST = "1.60.0";

  private GrpcVersion() {}

  /** Looks for a method and not at a manifest, which a shaded application would have lost. */
  static void check() {
    Class<?> returned;
    try {
      returned =
          LoadBalancer.class
              .getMethod("acceptResolvedAddresses", LoadBalancer.ResolvedAddresses.class)
              .getReturnType();
    } catch (NoSuchMethodException e) {
      returned = void.class;
    }
    if (returned != Status.class) {
      throw new IllegalStateException(
          "the prefixd SDK needs grpc-java "
              + OLDEST
              + " or later, and the class path has an older one; raise the version of"
              + " io.grpc:grpc-bom in your build");
    }
  }
}
