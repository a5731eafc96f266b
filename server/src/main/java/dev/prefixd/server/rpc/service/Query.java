package dev.prefixd.server.rpc.service;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.query.StopCheck;

/** A read that has been validated. It may be stopped by its check and run again. */
@FunctionalInterface
interface Query<R> {
  /** What a query reports to as it runs. */
  interface Check extends StopCheck {
    /** Says how large the answer has grown. Like {@link #check}, it may stop the query. */
    void checkAnswer(int bytes);
  }

  R answer(Catalog catalog, Check stopCheck);
}
