package dev.prefixd.server.rpc.wire;

import static dev.prefixd.server.model.Limits.MAX_UPDATES;

import com.google.protobuf.UnsafeByteOperations;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.InvalidField;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.v1.Highlight;
import dev.prefixd.v1.Highlights;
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
    } catch (InvalidField e) {
      throw e.at("entries", position);
    }
  }

  /** Converts an entry whose fields are named below {@code path}, which may be empty. */
  public static Entry entry(dev.prefixd.v1.Entry message, String path) {
    try {
      return entry(message);
    } catch (InvalidField e) {
      throw e.in(path.isEmpty() ? "" : path + ".");
    }
  }

  private static Entry entry(dev.prefixd.v1.Entry message) throws InvalidField {
    Entry entry =
        new Entry(
            message.getTerm(),
            message.getId(),
            message.getWeight(),
            message.getPayload(),
            message.getTagsList(),
            message.getAliasesList());
    if (message.getFieldsCount() > 0 || message.hasLocation()) {
      entry =
          entry.withFields(
              message.getFieldsMap(),
              message.hasLocation() ? location(message.getLocation()) : null);
    }
    EntryRules.check(entry);
    return entry;
  }

  public static Location location(dev.prefixd.v1.Location message) {
    return new Location(message.getLatitude(), message.getLongitude());
  }

  public static List<Entry> entries(List<dev.prefixd.v1.Entry> messages, long firstPosition) {
    List<Entry> entries = new ArrayList<>(messages.size());
    for (dev.prefixd.v1.Entry message : messages) {
      entries.add(entry(message, firstPosition + entries.size()));
    }
    return entries;
  }

  /** Which part of a key may be empty is for its index to say. */
  public static EntryKey key(String term, String id) {
    EntryKey key = new EntryKey(term, id);
    Checks.require(() -> EntryRules.check(key));
    return key;
  }

  public static List<EntryKey> keys(List<dev.prefixd.v1.EntryKey> messages) {
    List<EntryKey> keys = new ArrayList<>(messages.size());
    try {
      for (dev.prefixd.v1.EntryKey message : messages) {
        EntryKey key = new EntryKey(message.getTerm(), message.getId());
        EntryRules.check(key);
        keys.add(key);
      }
    } catch (InvalidField e) {
      throw e.at("keys", keys.size());
    }
    return keys;
  }

  public static List<EntryUpdate> updates(List<dev.prefixd.v1.EntryUpdate> messages) {
    Checks.atMost("updates", messages.size(), "values", MAX_UPDATES);
    List<EntryUpdate> updates = new ArrayList<>(messages.size());
    try {
      for (dev.prefixd.v1.EntryUpdate message : messages) {
        EntryUpdate update = update(message);
        EntryRules.check(update);
        updates.add(update);
      }
    } catch (InvalidField e) {
      throw e.at("updates", updates.size());
    }
    return updates;
  }

  private static EntryUpdate update(dev.prefixd.v1.EntryUpdate message) {
    return new EntryUpdate(
        new EntryKey(message.getKey().getTerm(), message.getKey().getId()),
        message.hasTerm() ? message.getTerm() : null,
        message.hasWeight() ? message.getWeight() : null,
        message.getDelta(),
        message.hasPayload() ? message.getPayload() : null,
        message.hasLocation() ? location(message.getLocation()) : null,
        message.getRemoveLocation(),
        message.getSetFieldsMap(),
        message.getRemoveFieldsList(),
        message.getAddTagsList(),
        message.getRemoveTagsList(),
        message.getAddAliasesList(),
        message.getRemoveAliasesList());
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
    if (!entry.fields().isEmpty()) {
      message.putAllFields(entry.fields());
    }
    Location location = entry.location();
    if (location != null) {
      message.setLocation(
          dev.prefixd.v1.Location.newBuilder()
              .setLatitude(location.latitude())
              .setLongitude(location.longitude()));
    }
    return message.build();
  }

  static dev.prefixd.v1.Suggestion message(Suggestion suggestion) {
    var message =
        dev.prefixd.v1.Suggestion.newBuilder()
            .setEntry(message(suggestion.entry()))
            .setEdits(suggestion.edits())
            .setAlias(suggestion.alias())
            .setMatchStart(suggestion.matchStart())
            .setMatchEnd(suggestion.matchEnd());
    for (Span span : suggestion.highlights()) {
      message.addHighlights(message(span));
    }
    Suggestion.Relevance relevance = suggestion.relevance();
    if (relevance != null) {
      message.setScore(relevance.score()).setMissingWords(relevance.missingWords());
      relevance.distanceKm().ifPresent(message::setDistanceKm);
      relevance
          .fieldHighlights()
          .forEach((field, spans) -> message.putFieldHighlights(field, message(spans)));
    }
    return message.build();
  }

  private static Highlights message(List<Span> spans) {
    var message = Highlights.newBuilder();
    spans.forEach(span -> message.addHighlights(message(span)));
    return message.build();
  }

  private static Highlight message(Span span) {
    return Highlight.newBuilder().setStart(span.start()).setEnd(span.end()).build();
  }
}
