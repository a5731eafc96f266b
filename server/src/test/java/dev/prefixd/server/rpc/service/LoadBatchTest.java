package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.model.RejectedException;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.LoadRequest;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Whatever its bytes, a batch reads as it would by the generated code alone. */
class LoadBatchTest {
  private static final LoadRequest BARE =
      LoadRequest.newBuilder()
          .addEntries(Entry.newBuilder().setTerm("żółw").setWeight(Double.MAX_VALUE))
          .addEntries(Entry.newBuilder().setTerm("no weight"))
          .addEntries(Entry.newBuilder().setTerm("😀").setWeight(-0.0))
          .build();

  @Test
  void readsBareEntries() throws InvalidProtocolBufferException {
    LoadBatch batch = LoadBatch.READER.read(BARE.toByteArray());

    assertThat(batch.entries(0)).isEqualTo(Protos.entries(BARE.getEntriesList(), 0));
    assertThat(batch.header().getEntriesCount()).as("generated messages").isZero();
    assertThat(batch.bytes()).isEqualTo(BARE.getSerializedSize());
  }

  @Test
  void agreesOnOtherFieldsAndOnLimits() {
    for (Entry.Builder last :
        List.of(
            Entry.newBuilder(),
            Entry.newBuilder().setWeight(1),
            Entry.newBuilder().setTerm("a").setId("1"),
            Entry.newBuilder().setTerm("a").setWeight(1).addTags("t"),
            Entry.newBuilder().setTerm("a").setWeight(Double.NaN),
            Entry.newBuilder().setTerm("a").setWeight(Double.NEGATIVE_INFINITY),
            Entry.newBuilder().setTerm("a".repeat(MAX_TERM_BYTES)),
            Entry.newBuilder().setTerm("a".repeat(MAX_TERM_BYTES + 1)))) {
      assertAgrees(BARE.toBuilder().addEntries(last).build().toByteArray());
    }
    assertAgrees(BARE.toBuilder().setIndex("other").setReplace(true).build().toByteArray());
  }

  @Test
  void agreesOnEveryCutAndEveryChangedByte() {
    byte[] sound = BARE.toByteArray();
    for (int at = 0; at < sound.length; at++) {
      assertAgrees(Arrays.copyOf(sound, at));
      for (int value = 0; value < 256; value++) {
        byte[] changed = sound.clone();
        changed[at] = (byte) value;
        assertAgrees(changed);
      }
    }
  }

  private static void assertAgrees(byte[] bytes) {
    Object read =
        outcome(
            () -> {
              LoadBatch batch = LoadBatch.READER.read(bytes);
              return List.of(
                  batch.header().getIndex(), batch.header().getReplace(), batch.entries(7));
            });
    Object expected =
        outcome(
            () -> {
              LoadRequest message = LoadRequest.parseFrom(bytes);
              var entries = Protos.entries(message.getEntriesList(), 7);
              return List.of(message.getIndex(), message.getReplace(), entries);
            });
    assertThat(read).as(() -> Arrays.toString(bytes)).isEqualTo(expected);
  }

  private static Object outcome(Reading reading) {
    try {
      return reading.run();
    } catch (InvalidProtocolBufferException | RejectedException e) {
      return e.getMessage();
    }
  }

  private interface Reading {
    Object run() throws InvalidProtocolBufferException;
  }
}
