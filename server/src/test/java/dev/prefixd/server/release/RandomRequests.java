package dev.prefixd.server.release;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.DeletePrefixRequest;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.Entry;
import dev.prefixd.v1.EntryKey;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/** Seeded writes to one index, and reads that are likely to find what they wrote. */
final class RandomRequests {
  private static final List<String> WORDS =
      List.of(
          ("new New newt york York yard san São Sao santa saint St. pen pencil penguin tea team"
                  + " teapot Straße strasse Zürich zurich İzmir café cafe\u0301 ﬁg O'Hara o’clock"
                  + " C++ R&D 42 4th Москва мост ΚΟΣΜΟΣ κόσμος 서울 바다 東京 トマト とまと ปู أسوان"
                  + " 🍋 a\0b$ ＷＩＤＥ")
              .split(" "));
  static final List<List<String>> SYNONYMS =
      List.of(List.of("st", "saint", "san"), List.of("tea", "chai"), List.of("4th", "fourth"));
  private static final List<String> SEPARATORS = List.of(" ", " ", " ", "-", ", ", "/", "");
  private static final List<String> TAGS = List.of("a", "a", "a", "b", "b", "c", "é", "rare");

  private final Random random;
  private final String index;
  private final List<Entry> written = new ArrayList<>();

  RandomRequests(long seed, String index) {
    this.random = new Random(seed);
    this.index = index;
  }

  List<Entry> entries(int count) {
    List<Entry> entries = new ArrayList<>();
    while (entries.size() < count) {
      entries.add(entry());
    }
    return entries;
  }

  private Entry entry() {
    var entry = Entry.newBuilder().setTerm(one(6) && !written.isEmpty() ? term() : phrase());
    entry.setId(one(3) ? "id" + random.nextInt(20) : "");
    // Few values, so that many ranks are decided by entry order.
    entry.setWeight(one(2) ? random.nextInt(5) - 1 : random.nextInt(4000) / 4.0);
    if (one(10)) {
      entry.setPayload(ByteString.copyFrom(new byte[] {0, (byte) random.nextInt(256)}));
    }
    while (one(2) && entry.getTagsCount() < 3) {
      entry.addTags(pick(TAGS));
    }
    while (one(6)) {
      entry.addAliases(phrase());
    }
    written.add(entry.build());
    return entry.build();
  }

  Message write() {
    Entry old = one(2) ? heavy() : pick(written);
    return switch (random.nextInt(10)) {
      case 0, 1 -> PutRequest.newBuilder().setIndex(index).addAllEntries(entries(3)).build();
      case 2, 3 ->
          PutRequest.newBuilder()
              .setIndex(index)
              .addEntries(entry().toBuilder().setTerm(old.getTerm()).setId(old.getId()))
              .build();
      case 4, 5 ->
          DeleteRequest.newBuilder()
              .setIndex(index)
              .addKeys(EntryKey.newBuilder().setTerm(old.getTerm()).setId(old.getId()))
              .build();
      case 6 ->
          DeletePrefixRequest.newBuilder()
              .setIndex(index)
              .setPrefix(pick(WORDS) + " " + start(pick(WORDS), 1))
              .build();
      default ->
          IncrementRequest.newBuilder()
              .setIndex(index)
              .setTerm(old.getTerm())
              .setId(old.getId())
              .setDelta(random.nextInt(1500) - 1000)
              .build();
    };
  }

  Message read() {
    Entry entry = pick(written);
    return switch (random.nextInt(16)) {
      case 0 ->
          GetRequest.newBuilder()
              .setIndex(index)
              .setTerm(entry.getTerm())
              .setId(entry.getId())
              .build();
      case 1 -> CountRequest.newBuilder().setIndex(index).setPrefix(typed()).build();
      case 2 -> CommonPrefixRequest.newBuilder().setIndex(index).setPrefix(typed()).build();
      case 3 -> PrefixesOfRequest.newBuilder().setIndex(index).setText(term() + " x").build();
      case 4, 5 -> search();
      default -> suggest();
    };
  }

  SearchRequest search() {
    var search = SearchRequest.newBuilder().setIndex(index).setLimit(1 + random.nextInt(6));
    switch (random.nextInt(6)) {
      case 0 -> search.setPattern(pattern());
      case 1 -> search.setPrefix(term()).setWhole(true);
      case 2 -> search.setStartAt(typed());
      default -> search.setPrefix(typed());
    }
    return search
        .setDescending(one(2))
        .addAllTags(tags())
        .addAllAnyTags(tags())
        .addAllNotTags(tags())
        .build();
  }

  private SuggestRequest suggest() {
    var suggest = SuggestRequest.newBuilder().setIndex(index);
    switch (random.nextInt(15)) {
      case 10, 11, 12 -> suggest.setPrefix(someWords());
      case 13, 14 -> suggest.setPrefix(misspelt(someWords())).setFuzzy(true);
      case 0 -> suggest.setPattern(pattern());
      case 1 -> suggest.setPrefix(misspelt(term())).setWhole(true).setMaxEdits(random.nextInt(3));
      case 2, 3 -> suggest.setPrefix(misspelt(typed())).setFuzzy(true);
      case 4 -> suggest.setPrefix(misspelt(typed())).setMaxEdits(1 + random.nextInt(2));
      case 5, 6 -> suggest.setPrefix(inner());
      default -> suggest.setPrefix(typed());
    }
    suggest.setLimit(one(40) ? 120 : random.nextInt(6)).setDistinct(one(4));
    if (one(3)) {
      suggest.setRankingValue(random.nextInt(4)).setOffset(random.nextInt(3));
    }
    tags().forEach(tag -> suggest.addBoostsBuilder().setTag(tag).setFactor(1 + random.nextInt(9)));
    return suggest.addAllTags(tags()).addAllAnyTags(tags()).addAllNotTags(tags()).build();
  }

  /** The words of a name in any order, of which some are unfinished, and some another word. */
  private String someWords() {
    Entry entry = pick(written);
    String name = entry.getAliasesCount() > 0 && one(2) ? entry.getAliases(0) : entry.getTerm();
    List<String> words = new ArrayList<>(List.of(name.split("[-, /]+")));
    Collections.shuffle(words, random);
    words.replaceAll(word -> one(3) ? start(word, 2) : one(8) ? pick(pick(SYNONYMS)) : word);
    return String.join(one(8) ? "" : " ", words) + (one(4) ? " " : "");
  }

  private List<String> tags() {
    return one(6) ? List.of(pick(TAGS), pick(TAGS)) : List.of();
  }

  private String typed() {
    String text = start(one(4) ? phrase() : term(), random.nextInt(8));
    return (one(5) ? text.toUpperCase(Locale.ROOT) : text) + (one(10) ? " " : "");
  }

  private String inner() {
    int[] text = term().codePoints().toArray();
    int from = random.nextInt(text.length);
    return new String(text, from, Math.min(1 + random.nextInt(5), text.length - from));
  }

  private String pattern() {
    return pick(List.of("*", "?", "[a-p]", "[!s]*", "")) + start(pick(WORDS), 2) + "*";
  }

  private String misspelt(String text) {
    int[] letters = text.codePoints().toArray();
    if (letters.length > 1) {
      int at = random.nextInt(letters.length - 1);
      int moved = letters[at];
      letters[at] = letters[at + 1];
      letters[at + 1] = one(2) ? moved : 'e';
    }
    return new String(letters, 0, letters.length);
  }

  private String phrase() {
    StringBuilder phrase = new StringBuilder(pick(WORDS));
    for (int more = random.nextInt(3); more > 0; more--) {
      phrase.append(pick(SEPARATORS)).append(pick(WORDS));
    }
    return phrase.toString();
  }

  private String term() {
    return pick(written).getTerm();
  }

  /** One of the entries that lead their answers, as those that users click or retire do. */
  private Entry heavy() {
    Entry best = pick(written);
    for (int i = 0; i < 30; i++) {
      Entry other = pick(written);
      best = other.getWeight() > best.getWeight() ? other : best;
    }
    return best;
  }

  private static String start(String text, int codePoints) {
    int length = Math.min(codePoints, text.codePointCount(0, text.length()));
    return text.substring(0, text.offsetByCodePoints(0, length));
  }

  private boolean one(int in) {
    return random.nextInt(in) == 0;
  }

  private <T> T pick(List<T> values) {
    return values.get(random.nextInt(values.size()));
  }
}
