package dev.prefixd.server.cli.serve;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.jul.LevelChangePropagator;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.ConsoleAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import ch.qos.logback.core.spi.ContextAwareBase;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;

/**
 * Sends logs to standard error. Only the runnable jar names this class to Logback as a service, so
 * a program that embeds the plain jar keeps its own backend and its own configuration.
 */
public final class Logging extends ContextAwareBase implements Configurator {
  /** The logger of the lines that a server prints at every level. */
  static final String STARTUP = "dev.prefixd.server.Startup";

  /** What every command gets: warnings, as text. */
  @Override
  public ExecutionStatus configure(LoggerContext logback) {
    install(logback, Level.WARN, LogLayout.Format.TEXT);
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  /** What a server gets, with java.util.logging, which gRPC uses, joined to it. */
  static void configureServer(Level level, LogLayout.Format format) {
    LoggerContext logback = (LoggerContext) LoggerFactory.getILoggerFactory();
    logback.reset();
    LevelChangePropagator propagator = new LevelChangePropagator();
    propagator.setContext(logback);
    propagator.start();
    logback.addListener(propagator);
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
    install(logback, level, format);
    logback.getLogger(STARTUP).setLevel(Level.INFO);
  }

  private static void install(LoggerContext logback, Level level, LogLayout.Format format) {
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setLayout(new LogLayout(format));
    encoder.setCharset(UTF_8);
    ConsoleAppender<ILoggingEvent> appender = new ConsoleAppender<>();
    appender.setContext(logback);
    appender.setTarget("System.err");
    appender.setEncoder(encoder);
    appender.start();
    logback.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    logback.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(libraryLevel(level));
    logback.getLogger("dev.prefixd").setLevel(level);
    if (!level.equals(Level.DEBUG)) {
      // Ratis logs stack traces many times a second while a peer is merely down. What an operator
      // needs to know, the cluster package logs itself.
      logback.getLogger("org.apache.ratis").setLevel(Level.OFF);
      // gRPC's transport warns, with a stack trace, of each stream that is reset with data unsent
      // and each oversized request. Clients are told of those, and could fill the log with them.
      logback.getLogger("io.grpc.netty.shaded.io.grpc.netty").setLevel(Level.ERROR);
    }
  }

  /** Libraries never log at DEBUG: there Netty prints every header, tokens included. */
  private static Level libraryLevel(Level level) {
    return switch (level.toInt()) {
      case Level.DEBUG_INT -> Level.INFO;
      case Level.INFO_INT -> Level.WARN;
      default -> level;
    };
  }
}
