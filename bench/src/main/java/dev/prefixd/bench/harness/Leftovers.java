package dev.prefixd.bench.harness;

import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** What a run that is interrupted would leave behind: its processes and its folders. */
public final class Leftovers {
  static final Set<Scratch> folders = ConcurrentHashMap.newKeySet();

  private Leftovers() {}

  public static void removeAtExit() {
    Runtime.getRuntime().addShutdownHook(new Thread(Leftovers::remove));
  }

  private static void remove() {
    ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
    ProcessHandle.current()
        .children()
        .forEach(child -> child.onExit().completeOnTimeout(child, 5, TimeUnit.SECONDS).join());
    for (Scratch folder : folders) {
      try {
        folder.close();
      } catch (IOException e) {
        System.err.println("bench: cannot delete " + folder.folder() + ": " + e.getMessage());
      }
    }
  }
}
