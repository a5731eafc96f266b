package dev.prefixd.server.rpc.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.prefixd.server.model.Daemons;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A value made from small files, and made again when they change.
 *
 * <p>Contents are compared, not times, so that a swapped symbolic link or a copy that keeps its
 * time counts as a change. New contents are taken only when two polls in a row agree: half of a
 * file can be valid, and half of a token's line can grant more than the whole. Contents that do not
 * parse leave the last good value in place.
 */
final class Renewable<T> {
  private static final Logger logger = LoggerFactory.getLogger(Renewable.class);
  private static final long POLL_MILLIS = 500;
  private static final ScheduledExecutorService POLLER =
      Executors.newSingleThreadScheduledExecutor(Daemons.named("renewal"));

  interface Parser<T> {
    /** Makes the value from the text of each file, or says to the user why it cannot. */
    T parse(List<String> texts) throws IOException;
  }

  private final List<Path> files;
  private final Parser<T> parser;
  private volatile T value;
  private List<String> lastRead;
  private List<String> lastParsed;
  private String lastComplaint = "";

  /** Reads the files once. Only {@link #poll} reads them again. */
  Renewable(List<Path> files, Parser<T> parser) throws IOException {
    this.files = files;
    this.parser = parser;
    this.lastRead = read(files);
    this.lastParsed = lastRead;
    this.value = parser.parse(lastRead);
  }

  /** Reads the files, and follows them for as long as the result is in use. */
  static <T> Renewable<T> follow(List<Path> files, Parser<T> parser) throws IOException {
    Renewable<T> renewable = new Renewable<>(files, parser);
    pollLater(new WeakReference<>(renewable));
    return renewable;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // poll reports its own failures.
  private static void pollLater(WeakReference<Renewable<?>> reference) {
    POLLER.schedule(
        () -> {
          Renewable<?> renewable = reference.get();
          if (renewable != null) {
            pollLater(reference);
            renewable.poll();
          }
        },
        POLL_MILLIS,
        MILLISECONDS);
  }

  /** The same object until the files change. */
  T get() {
    return value;
  }

  synchronized void poll() {
    try {
      List<String> texts = read(files);
      boolean settled = texts.equals(lastRead);
      lastRead = texts;
      if (settled && !texts.equals(lastParsed)) {
        lastParsed = texts;
        value = parser.parse(texts);
        lastComplaint = "";
        logger.info("reloaded {}", files);
      }
    } catch (IOException | RuntimeException e) {
      String complaint = String.valueOf(e.getMessage());
      if (!complaint.equals(lastComplaint)) {
        lastComplaint = complaint;
        logger.warn("{}; the last good version stays in use", complaint);
      }
    }
  }

  private static List<String> read(List<Path> files) throws IOException {
    List<String> texts = new ArrayList<>();
    for (Path file : files) {
      try {
        // What matters in these files is ASCII, and this charset refuses no byte of the rest.
        texts.add(Files.readString(file, ISO_8859_1));
      } catch (NoSuchFileException e) {
        throw new IOException("cannot read " + file + ": no such file", e);
      } catch (AccessDeniedException e) {
        throw new IOException("cannot read " + file + ": permission denied", e);
      } catch (IOException e) {
        throw new IOException("cannot read " + file + ": " + e.getMessage(), e);
      }
    }
    return texts;
  }
}
