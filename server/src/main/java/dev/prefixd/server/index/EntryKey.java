package dev.prefixd.server.index;

/** The identity of an entry. */
public record EntryKey(String term, String id) {}
