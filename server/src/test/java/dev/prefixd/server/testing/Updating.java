package dev.prefixd.server.testing;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryUpdate;
import dev.prefixd.server.model.Location;
import java.util.List;
import java.util.Map;

/** Spells an {@link EntryUpdate} by the parts that it names. */
public final class Updating {
  private final EntryKey key;
  private String term;
  private Double weight;
  private double delta;
  private ByteString payload;
  private Location location;
  private boolean removeLocation;
  private Map<String, String> setFields = Map.of();
  private List<String> removeFields = List.of();
  private List<String> addTags = List.of();
  private List<String> removeTags = List.of();
  private List<String> addAliases = List.of();
  private List<String> removeAliases = List.of();

  public Updating(EntryKey key) {
    this.key = key;
  }

  public static Updating id(String id) {
    return new Updating(new EntryKey("", id));
  }

  public Updating term(String newTerm) {
    term = newTerm;
    return this;
  }

  public Updating weight(Double replacement, double added) {
    weight = replacement;
    delta = added;
    return this;
  }

  public Updating payload(ByteString newPayload) {
    payload = newPayload;
    return this;
  }

  public Updating location(boolean removed, Location set) {
    removeLocation = removed;
    location = set;
    return this;
  }

  public Updating fields(List<String> removed, Map<String, String> set) {
    removeFields = removed;
    setFields = set;
    return this;
  }

  public Updating tags(List<String> removed, List<String> added) {
    removeTags = removed;
    addTags = added;
    return this;
  }

  public Updating aliases(List<String> removed, List<String> added) {
    removeAliases = removed;
    addAliases = added;
    return this;
  }

  public EntryUpdate build() {
    return new EntryUpdate(
        key,
        term,
        weight,
        delta,
        payload,
        location,
        removeLocation,
        setFields,
        removeFields,
        addTags,
        removeTags,
        addAliases,
        removeAliases);
  }

  /** A change of this one update. */
  public Change in(String index) {
    return new Change.Update(index, List.of(build()));
  }
}
