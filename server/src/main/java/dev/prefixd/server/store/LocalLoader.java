package dev.prefixd.server.store;

import dev.prefixd.server.catalog.ChangeLog;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.RejectedException;
import java.util.List;

/** A Load whose disk errors are worded as those of any other write. */
record LocalLoader(ChangeLog.Loader packing, Committer committer) implements ChangeLog.Loader {
  @Override
  public void add(List<Entry> entries) {
    try {
      packing.add(entries);
    } catch (RejectedException e) {
      throw committer.explain(e);
    }
  }

  @Override
  public Outcome commit() {
    try {
      return packing.commit();
    } catch (RejectedException e) {
      throw committer.explain(e);
    }
  }

  @Override
  public void close() {
    packing.close();
  }
}
