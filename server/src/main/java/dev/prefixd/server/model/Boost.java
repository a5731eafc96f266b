package dev.prefixd.server.model;

/** Ranks the entries that have a tag as if their weights, where positive, were multiplied. */
public record Boost(String tag, double factor) {}
