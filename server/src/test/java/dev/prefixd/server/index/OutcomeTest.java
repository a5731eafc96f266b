package dev.prefixd.server.index;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.catalog.Catalog;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Outcome;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class OutcomeTest {
  private static final String INDEX = Catalog.DEFAULT_INDEX;

  @Test
  void anIncrementAnswersWithItsEntryAsItWasDespiteLaterWrites() throws IOException {
    Entry entry =
        Entry.of("a", 1).withDetails("", ByteString.copyFromUtf8("old"), List.of(), List.of());
    try (Catalog catalog = Catalog.inMemory()) {
      apply(catalog, new Change.Put(INDEX, List.of(entry)));
      Outcome clicked = apply(catalog, new Change.Increment(INDEX, new EntryKey("a", ""), 2));
      apply(catalog, new Change.Put(INDEX, List.of(Entry.of("a", 9))));

      assertThat(clicked.entry()).isEqualTo(entry.withWeight(3));
    }
  }

  private static Outcome apply(Catalog catalog, Change change) throws IOException {
    return catalog.apply(catalog.revision() + 1, new Write(change, "", 0));
  }
}
