package dev.prefixd.server.catalog;

/**
 * A change as a log holds it.
 *
 * @param requestId empty if every repeat is to be applied
 * @param timeMillis the wall clock when the log accepted it. Request ids expire by these times and
 *     not by the applying server's clock, so that replays and replicas decide alike.
 */
public record Write(Change change, String requestId, long timeMillis) {}
