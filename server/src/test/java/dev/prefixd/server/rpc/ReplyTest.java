package dev.prefixd.server.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.index.Entry;
import dev.prefixd.v1.SearchResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class SearchBatchTest {
  @Test
  void writesTheBytesThatProtobufWould() throws IOException {
    List<Entry> entries = new ArrayList<>();
    for (int length = 1; length < 140; length++) {
      entries.add(Entry.of("a".repeat(length), 0));
      entries.add(Entry.of("é".repeat(length / 2) + "\0".repeat(length % 2), -0.1 * length));
    }
    entries.add(Entry.of("with an id", "7", 1));
    entries.add(
        new Entry("t", "", 2, ByteString.copyFrom(new byte[9000]), List.of("x"), List.of()));
    SearchBatch batch = new SearchBatch(16);
    var expected = SearchResponse.newBuilder().setCursor("next").setRevision(300);
    for (Entry entry : entries) {
      batch.add(entry);
      expected.addEntries(Protos.message(entry));
    }

    byte[] written = SearchBatch.MARSHALLER.stream(batch.finish("next", 300)).readAllBytes();

    assertThat(written).isEqualTo(expected.build().toByteArray());
  }
}
