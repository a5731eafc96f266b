package dev.prefixd.server.model;

/** An index's options and size at one moment. */
public record IndexStats(
    String name, IndexOptions options, long entries, long bytes, long pendingChanges) {}
