package dev.prefixd.server.heap;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.v1.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;

/** The legal entries that cost the most for their size, each in a way of its own. */
enum Shape {
  TINY(400_000),
  HAN(1000),
  HEX_WORDS(1000),
  PAYLOADS(1000),
  TAGS_TIMES_ALIASES(8),
  TINY_TAGS(5000),
  TINY_FIELDS(10_000),
  LONG_FIELDS(1000);

  /** Leaves room in a message for its other fields. */
  static final int MESSAGE_BYTES = 3_900_000;

  private final int maxEntries;

  Shape(int maxEntries) {
    this.maxEntries = maxEntries;
  }

  /** As many as one message takes. */
  List<Entry> entries(Random random) {
    List<Entry> entries = new ArrayList<>();
    for (int bytes = 0; entries.size() < maxEntries; ) {
      Entry entry = entry(random);
      bytes += CodedOutputStream.computeMessageSize(2, entry);
      if (bytes > MESSAGE_BYTES) {
        break;
      }
      entries.add(entry);
    }
    return entries;
  }

  Entry entry(Random random) {
    Entry.Builder entry = Entry.newBuilder().setTerm(word(random, 5));
    switch (this) {
      case TINY -> {}
      case HAN -> entry.setTerm(text(1350, () -> 0x4e00 + random.nextInt(20_000)));
      case HEX_WORDS -> entry.setTerm(hexWords(random));
      case PAYLOADS -> entry.setPayload(ByteString.copyFrom(new byte[64 << 10]));
      case TAGS_TIMES_ALIASES ->
          entry.addAllTags(words(random, 64)).addAllAliases(words(random, 1024));
      case TINY_TAGS -> entry.addAllTags(words(random, 64));
      case TINY_FIELDS -> {
        for (int i = 0; i < 32; i++) {
          entry.putFields("f" + i, word(random, 2));
        }
        entry.getLocationBuilder().setLatitude(random.nextInt(90));
      }
      case LONG_FIELDS -> {
        for (int i = 0; i < 15; i++) {
          entry.putFields("f" + i, hexWords(random));
        }
      }
    }
    return entry.build();
  }

  static List<String> words(Random random, int count) {
    List<String> words = new ArrayList<>();
    while (words.size() < count) {
      words.add(word(random, 3));
    }
    return words;
  }

  static String word(Random random, int length) {
    return text(length, () -> 'a' + random.nextInt(26));
  }

  private static String hexWords(Random random) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 580; i++) {
      text.append(Integer.toHexString(0x100000 + random.nextInt(0xf00000))).append(' ');
    }
    return text.toString();
  }

  private static String text(int length, IntSupplier letter) {
    StringBuilder text = new StringBuilder();
    while (text.length() < length) {
      text.append((char) letter.getAsInt());
    }
    return text.toString();
  }
}
