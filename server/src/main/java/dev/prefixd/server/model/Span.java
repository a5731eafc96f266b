package dev.prefixd.server.model;

/** A part of a term or alias, in code points. The end is exclusive. */
public record Span(int start, int end) {}
