package dev.prefixd.bench.engine;

import com.google.protobuf.ByteString;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Matching;
import java.util.List;

/** Brings {@link Records}, which are the SDK's entries, to an index in this process. */
public final class EngineRecords {
  private EngineRecords() {}

  /** Only a relevance index searches the fields. */
  public static IndexOptions options(Matching matching, List<String> fields) {
    List<String> searched = matching == Matching.RELEVANCE ? fields : List.of();
    return new IndexOptions(matching, Infix.NONE, List.of(), searched, Identity.ID);
  }

  public static Entry entry(dev.prefixd.client.Entry record) {
    return new Entry(
            record.term(),
            record.id(),
            record.weight(),
            ByteString.copyFrom(record.payload()),
            record.tags(),
            record.aliases())
        .withFields(
            record.fields(),
            record.location().map(at -> new Location(at.latitude(), at.longitude())).orElse(null));
  }
}
