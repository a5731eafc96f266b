package dev.prefixd.server.cli.serve;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.rpc.backend.ServerLimits;
import dev.prefixd.server.rpc.backend.ServerLimits.Limit;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A mixin with one flag for each {@link Limit}, under the name that refusals quote. */
final class LimitOptions {
  private final Map<Limit, OptionSpec> options = new EnumMap<>(Limit.class);

  @Spec
  void addTo(CommandSpec mixin) {
    for (Limit limit : Limit.values()) {
      mixin.addOption(options.computeIfAbsent(limit, LimitOptions::option));
    }
  }

  /** Refuses a value that no limit can have. */
  void check() {
    ServerLimits unused = limits();
  }

  ServerLimits limits() {
    ServerLimits limits = ServerLimits.DEFAULT;
    for (Map.Entry<Limit, OptionSpec> option : options.entrySet()) {
      Limit limit = option.getKey();
      Object value = option.getValue().getValue();
      try {
        limits =
            limits.with(limit, value instanceof Duration time ? time.toMillis() : (Long) value);
      } catch (IllegalArgumentException e) {
        throw CommandFailure.usage(String.valueOf(e.getMessage()));
      }
    }
    return limits;
  }

  private static OptionSpec option(Limit limit) {
    OptionSpec.Builder option = OptionSpec.builder(limit.flag()).type(Long.class);
    long value = limit.defaultValue();
    String what = "The most " + limit.description();
    if (limit == Limit.STALL_MILLIS) {
      what = "How long a stream may make no progress";
      option.type(Duration.class).converters(new ServeValues.Time());
      option.paramLabel("TIME").defaultValue(Duration.ofMillis(value).toSeconds() + "s");
    } else if (limit.flag().endsWith("-bytes")) {
      option.converters(new ServeValues.Size());
      option.paramLabel("SIZE").defaultValue(ServeValues.Size.format(value));
    } else {
      option.paramLabel("N").defaultValue(Long.toString(value));
    }
    return option.description(what + " (default: " + option.defaultValue() + ").").build();
  }
}
