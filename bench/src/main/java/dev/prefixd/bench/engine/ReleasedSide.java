package dev.prefixd.bench.engine;

import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.harness.Child;
import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * What the last release does for one of our sides. Its own benchmark sets the side up, in a class
 * loader of its own, so the two engines can take turns in one JVM.
 *
 * <p>The names that are looked up here are that release's, and may have to change with the next.
 */
record ReleasedSide(EngineSide ours) implements TimedSide {
  private static final String PACKAGE = "dev.prefixd.bench.";

  /** Holds the path of the release's folder, in the run's scratch folder. */
  private static final String POINTER_FILE = "released.txt";

  private static final String CLASS_PATH_FILE = "bench/target/classpath";

  /** Other sides check their own answers. These leave it to a peer that this run does not have. */
  private static final Set<EngineSide> CHECKED_BY_LUCENE =
      Set.of(EngineSide.ONE_EDIT, EngineSide.TWO_EDITS, EngineSide.INFIX);

  private static final int CHECKED_QUERIES = 1000;

  /** The release's own {@link Fork}, on the same folder as ours. */
  private record Release(ClassLoader loader, Closeable fork) {}

  /** Builds the release and its benchmark, unless an earlier run has. */
  static void build(Run run) throws IOException {
    run.progress("building the release");
    Path pointer = run.scratch().resolve(POINTER_FILE);
    Path log = run.scratch().resolve("released.log");
    String script = Folders.root().resolve(".ci/released").toString();
    Child.run(script, new ProcessBuilder(script).redirectOutput(pointer.toFile()), log);
    Path release = Path.of(Files.readString(pointer).strip());
    if (!Files.exists(release.resolve(CLASS_PATH_FILE))) {
      String command = "mvn -q -B -Pbench-classpath -pl bench -am -Dmaven.test.skip package";
      ProcessBuilder maven = new ProcessBuilder(Splitter.on(' ').splitToList(command));
      Child.run("mvn", maven.directory(release.toFile()), log);
    }
  }

  @Override
  public Contender contender() {
    return Contender.reference("the last release");
  }

  @Override
  public Group group() {
    return ours.group();
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    Release release = fork.shared(Release.class, ReleasedSide::open);
    try {
      Field side = release.loader().loadClass(PACKAGE + "engine.EngineSide").getField(ours.name());
      side.setAccessible(true);
      Object workload =
          release
              .loader()
              .loadClass(PACKAGE + "timing.TimedSide")
              .getMethod("prepare", release.fork().getClass())
              .invoke(side.get(null), release.fork());
      Class<?> type = release.loader().loadClass(PACKAGE + "timing.Workload");
      Method run = type.getMethod("run");
      Workload released = calling(run, workload);
      if (CHECKED_BY_LUCENE.contains(ours)) {
        checkSameAnswers(ours.prepare(fork), released);
      }
      return released.withWarmUp(calling(run, type.getMethod("forWarmUp").invoke(workload)));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  /** Both ask the same queries in the same order. */
  private static void checkSameAnswers(Workload current, Workload released)
      throws IOException, ReflectiveOperationException {
    for (int query = 1; query <= CHECKED_QUERIES; query++) {
      Agreement.same(
          "prefixd", "query " + query, describe(released.run()), describe(current.run()));
    }
  }

  /** Takes the suggestions of either engine, whose classes differ. */
  private static List<String> describe(Object suggestions) throws ReflectiveOperationException {
    List<String> parts = new ArrayList<>();
    for (Object suggestion : (List<?>) suggestions) {
      for (String name : List.of("entry", "edits", "matchStart", "matchEnd")) {
        parts.add(String.valueOf(suggestion.getClass().getMethod(name).invoke(suggestion)));
      }
    }
    return parts;
  }

  /** The reflective call takes a few nanoseconds, which count against the release. */
  private static Workload calling(Method run, Object workload) {
    Object[] noArguments = {};
    return () -> {
      try {
        return run.invoke(workload, noArguments);
      } catch (ReflectiveOperationException e) {
        throw failure(e);
      }
    };
  }

  private static IOException failure(ReflectiveOperationException e) {
    return new IOException("the release's benchmark failed: " + Throwables.getRootCause(e), e);
  }

  private static Release open(Fork fork) throws IOException {
    ClassLoader loader = newLoader(fork);
    try {
      Constructor<?> constructor =
          loader.loadClass(PACKAGE + "timing.Fork").getDeclaredConstructor(Path.class);
      constructor.setAccessible(true);
      return new Release(loader, fork.keep((Closeable) constructor.newInstance(fork.folder())));
    } catch (ReflectiveOperationException e) {
      throw failure(e);
    }
  }

  private static URLClassLoader newLoader(Fork fork) throws IOException {
    Path release = Path.of(Files.readString(fork.folder().resolve(POINTER_FILE)).strip());
    List<URL> urls = new ArrayList<>();
    urls.add(release.resolve("bench/target/classes").toUri().toURL());
    String jars = Files.readString(release.resolve(CLASS_PATH_FILE)).strip();
    for (String jar : Splitter.on(File.pathSeparatorChar).split(jars)) {
      urls.add(Path.of(jar).toUri().toURL());
    }
    return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
  }
}
