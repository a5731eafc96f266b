package dev.prefixd.server.rpc;

import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.query.StopCheck;

/** A read that has been validated. It may be stopped by its check and run again. */
@FunctionalInterface
interface Query<R> {
  R answer(Catalog catalog, StopCheck stopCheck);
}
