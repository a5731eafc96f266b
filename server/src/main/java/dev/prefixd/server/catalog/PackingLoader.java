package dev.prefixd.server.catalog;

import com.google.common.base.Throwables;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.BaseBuilder;
import dev.prefixd.server.index.Compactor;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.RejectedException.Reason;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;

/** A Load that packs its entries into a base first, so that the change it commits is small. */
public final class PackingLoader implements ChangeLog.Loader {
  private final BaseBuilder builder;
  private final Function<Base, CompletableFuture<Outcome>> commit;

  /** {@code commit} takes over the finished base, and appends a {@link Change.Load} of it. */
  public PackingLoader(BaseBuilder builder, Function<Base, CompletableFuture<Outcome>> commit) {
    this.builder = builder;
    this.commit = commit;
  }

  @Override
  public void add(List<Entry> entries) {
    try {
      for (Entry entry : entries) {
        builder.add(entry);
      }
    } catch (IOException e) {
      throw unavailable(e);
    }
  }

  @Override
  public Outcome commit() {
    try {
      return commit.apply(builder.finish()).join();
    } catch (IOException | Compactor.ClosedException e) {
      throw unavailable(e);
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(Throwables.getCausalChain(e).get(1));
      throw e;
    }
  }

  @Override
  public void close() {
    builder.close();
  }

  static RejectedException unavailable(Exception cause) {
    return new RejectedException(
        Reason.UNAVAILABLE, "the entries could not be stored: " + cause.getMessage(), cause);
  }
}
