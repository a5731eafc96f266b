package dev.prefixd.server.rpc;

import com.google.protobuf.UnsafeByteOperations;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.IndexInfo;
import java.util.ArrayList;
import java.util.List;

/**
 * Converts between the protocol's messages and the engine's values. What comes in is validated: a
 * fault is a {@link RejectedException} that names the field, its position and the limit.
 */
public final class Protos {
  private static final int MAX_INDEX_NAME = 64;

  private Protos() {}

  /** Converts the entry at a position of a request's {@code entries}. */
  public static Entry entry(dev.prefixd.v1.Entry message, long position) {
    try {
      return entry(message);
    } catch (RejectedException e) {
      throw Checks.invalid("entries[" + position + "]." + e.getMessage());
    }
  }

  /** Converts an entry whose fields are named below {@code path}, which may be empty. */
  public static Entry entry(dev.prefixd.v1.Entry message, String path) {
    try {
      return entry(message);
    } catch (RejectedException e) {
      throw path.isEmpty() ? e : Checks.invalid(path + "." + e.getMessage());
    }
  }

  private static Entry entry(dev.prefixd.v1.Entry message) {
    Checks.atMost("payload", message.getPayload().size(), "bytes", Checks.MAX_PAYLOAD_BYTES);
    return new Entry(
        Checks.requiredText("term", message.getTerm(), Checks.MAX_TERM_BYTES),
        Checks.text("id", message.getId(), Checks.MAX_ID_BYTES),
        Checks.finite("weight", message.getWeight()),
        message.getPayload(),
        Checks.texts("tags", message.getTagsList(), Checks.MAX_TAG_BYTES),
        Checks.texts("aliases", message.getAliasesList(), Checks.MAX_TERM_BYTES));
  }

  static List<Entry> entries(List<dev.prefixd.v1.Entry> messages, long firstPosition) {
    List<Entry> entries = new ArrayList<>(messages.size());
    for (dev.prefixd.v1.Entry message : messages) {
      entries.add(entry(message, firstPosition + entries.size()));
    }
    return entries;
  }

  static EntryKey key(String term, String id) {
    return new EntryKey(
        Checks.requiredText("term", term, Checks.MAX_TERM_BYTES),
        Checks.text("id", id, Checks.MAX_ID_BYTES));
  }

  static List<EntryKey> keys(List<dev.prefixd.v1.EntryKey> messages) {
    List<EntryKey> keys = new ArrayList<>(messages.size());
    for (dev.prefixd.v1.EntryKey message : messages) {
      try {
        keys.add(key(message.getTerm(), message.getId()));
      } catch (RejectedException e) {
        throw Checks.invalid("keys[" + keys.size() + "]." + e.getMessage());
      }
    }
    return keys;
  }

  /** Returns the name of the index that a field means. */
  public static String indexName(String field, String name) {
    if (name.isEmpty()) {
      return Catalog.DEFAULT_INDEX;
    }
    boolean valid = name.length() <= MAX_INDEX_NAME;
    for (int i = 0; valid && i < name.length(); i++) {
      char c = name.charAt(i);
      valid = (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (i > 0 && (c == '_' || c == '-'));
    }
    if (!valid) {
      throw Checks.invalid(field + " must match [a-z0-9][a-z0-9_-]{0,63}");
    }
    return name;
  }

  static IndexOptions options(CreateIndexRequest request) {
    Matching matching =
        switch (request.getMatching()) {
          case MATCHING_EXACT -> Matching.EXACT;
          case MATCHING_FOLDED, MATCHING_UNSPECIFIED -> Matching.FOLDED;
          case UNRECOGNIZED ->
              throw Checks.invalid("matching has the unknown value " + request.getMatchingValue());
        };
    Infix infix =
        switch (request.getInfix()) {
          case INFIX_NONE, INFIX_UNSPECIFIED -> Infix.NONE;
          case INFIX_WORDS -> Infix.WORDS;
          case INFIX_SUBSTRINGS -> Infix.SUBSTRINGS;
          case UNRECOGNIZED ->
              throw Checks.invalid("infix has the unknown value " + request.getInfixValue());
        };
    return new IndexOptions(matching, infix);
  }

  public static dev.prefixd.v1.Entry message(Entry entry) {
    var message =
        dev.prefixd.v1.Entry.newBuilder()
            .setTermBytes(UnsafeByteOperations.unsafeWrap(entry.termUtf8()))
            .setId(entry.id())
            .setWeight(entry.weight())
            .setPayload(entry.payload());
    // Adding even nothing would allocate a list for each of these.
    if (!entry.tags().isEmpty()) {
      message.addAllTags(entry.tags());
    }
    if (!entry.aliases().isEmpty()) {
      message.addAllAliases(entry.aliases());
    }
    return message.build();
  }

  static dev.prefixd.v1.Suggestion message(Suggestion suggestion) {
    return dev.prefixd.v1.Suggestion.newBuilder()
        .setEntry(message(suggestion.entry()))
        .setEdits(suggestion.edits())
        .setAlias(suggestion.alias())
        .setMatchStart(suggestion.matchStart())
        .setMatchEnd(suggestion.matchEnd())
        .build();
  }

  public static IndexInfo message(IndexStats stats) {
    return IndexInfo.newBuilder()
        .setName(stats.name())
        .setMatching(
            switch (stats.options().matching()) {
              case EXACT -> dev.prefixd.v1.Matching.MATCHING_EXACT;
              case FOLDED, WORDS -> dev.prefixd.v1.Matching.MATCHING_FOLDED;
            })
        .setInfix(
            switch (stats.options().infix()) {
              case NONE -> dev.prefixd.v1.Infix.INFIX_NONE;
              case WORDS -> dev.prefixd.v1.Infix.INFIX_WORDS;
              case SUBSTRINGS -> dev.prefixd.v1.Infix.INFIX_SUBSTRINGS;
            })
        .setEntryCount(stats.entries())
        .setSizeBytes(stats.bytes())
        .setPendingChanges(stats.pendingChanges())
        .build();
  }
}
