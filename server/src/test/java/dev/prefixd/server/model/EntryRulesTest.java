package dev.prefixd.server.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.protobuf.ByteString;
import dev.prefixd.server.testing.Updating;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class EntryRulesTest {
  private static final Entry PLAIN = Entry.of("a", 1);

  private static Entry withFields(int count, int valueBytes) {
    Map<String, String> fields = new HashMap<>();
    IntStream.range(10, 10 + count).forEach(n -> fields.put("f" + n, "x".repeat(valueBytes)));
    return PLAIN.withFields(fields, null);
  }

  private static Entry at(double latitude, double longitude) {
    return PLAIN.withFields(Map.of(), new Location(latitude, longitude));
  }

  @Test
  void anEntryAtEveryLimitIsValidAndSurvivesItsEncoding() throws Exception {
    Entry named =
        PLAIN.withFields(Map.of("A-z_0." + "9".repeat(58), "é".repeat(2048), "b", ""), null);
    for (Entry entry : List.of(named, withFields(32, 2045), at(90, -180), at(-90, 180))) {
      EntryRules.check(entry);
      ByteBuffer stored = ByteBuffer.wrap(ValueCodec.toBytes(entry, ValueCodec::writeEntry));
      assertThat(ValueCodec.fromBytes(stored, ValueCodec::readEntry)).isEqualTo(entry);
    }
  }

  static Stream<Arguments> invalidEntries() {
    return Stream.of(
        arguments(Entry.of("", 1), "term is empty"),
        arguments(Entry.of("a\uD800", 1), "term is not valid Unicode"),
        arguments(PLAIN.withId("i".repeat(257)), "id has 257 bytes; the limit is 256"),
        arguments(PLAIN.withWeight(Double.NaN), "weight is NaN"),
        arguments(
            PLAIN.withDetails("", ByteString.EMPTY, List.of("t", ""), List.of()),
            "tags[1] is empty"),
        arguments(withFields(33, 1), "fields has 33 values; the limit is 32"),
        arguments(withFields(1, 4097), "fields[f10] has 4097 bytes; the limit is 4096"),
        arguments(withFields(32, 2046), "fields has 65568 bytes in all; the limit is 65536"),
        arguments(PLAIN.withFields(Map.of("a b", ""), null), "fields has the name \"a b\""),
        arguments(PLAIN.withFields(Map.of("", ""), null), "fields has the name \"\""),
        arguments(
            PLAIN.withFields(Map.of("n".repeat(65), ""), null),
            "fields has the name \"" + "n".repeat(40) + "...\""),
        arguments(at(90.5, 0), "location.latitude is 90.5; it must be from -90 to 90"),
        arguments(at(0, Double.NaN), "location.longitude is NaN"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("invalidEntries")
  void aFaultOfAnEntryNamesItsField(Entry entry, String message) {
    assertThatThrownBy(() -> EntryRules.check(entry)).hasMessageStartingWith(message);
  }

  static Stream<Arguments> invalidUpdates() {
    return Stream.of(
        arguments(Updating.id("i".repeat(257)), "key.id has 257 bytes"),
        arguments(Updating.id("1").term(""), "term is empty"),
        arguments(Updating.id("1").weight(null, Double.POSITIVE_INFINITY), "delta is Infinity"),
        arguments(
            Updating.id("1").fields(List.of("a", "b c"), Map.of()), "remove_fields[1] must match"),
        arguments(Updating.id("1").fields(List.of(), Map.of("é", "")), "set_fields has the name"),
        arguments(Updating.id("1").tags(List.of(), List.of("")), "add_tags[0] is empty"),
        arguments(Updating.id("1").aliases(List.of(""), List.of()), "remove_aliases[0] is empty"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("invalidUpdates")
  void aFaultOfAnUpdateNamesItsField(Updating update, String message) {
    assertThatThrownBy(() -> EntryRules.check(update.build())).hasMessageStartingWith(message);
  }
}
