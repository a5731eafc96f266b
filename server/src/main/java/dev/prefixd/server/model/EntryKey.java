package dev.prefixd.server.model;

/** The identity of an entry. */
public record EntryKey(String term, String id) {}
