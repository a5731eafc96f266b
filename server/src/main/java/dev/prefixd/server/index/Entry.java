package dev.prefixd.server.index;

import com.google.protobuf.ByteString;
import java.util.List;

/** One record of an index. Its text is well-formed UTF-16 and within the contract's limits. */
public record Entry(
    String term,
    String id,
    double weight,
    ByteString payload,
    List<String> tags,
    List<String> aliases) {

  public Entry {
    // Adding zero turns -0.0 into 0.0, so that weights which compare equal are equal.
    weight += 0.0;
    tags = List.copyOf(tags);
    aliases = List.copyOf(aliases);
  }

  public static Entry of(String term, double weight) {
    return of(term, "", weight);
  }

  public static Entry of(String term, String id, double weight) {
    return new Entry(term, id, weight, ByteString.EMPTY, List.of(), List.of());
  }

  public EntryKey key() {
    return new EntryKey(term, id);
  }

  public Entry withWeight(double newWeight) {
    return new Entry(term, id, newWeight, payload, tags, aliases);
  }
}
