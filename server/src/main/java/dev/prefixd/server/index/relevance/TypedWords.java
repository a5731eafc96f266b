package dev.prefixd.server.index.relevance;

import com.google.common.collect.Lists;
import dev.prefixd.server.index.segment.Vocabulary;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.query.KeyText;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.RelevanceText;
import dev.prefixd.server.text.RelevanceText.Kind;
import dev.prefixd.server.text.RelevanceText.Word;
import dev.prefixd.server.text.WordText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The words that someone has typed: how rare each is, and every {@link Reading} of them. It depends
 * on the live entries alone, and not on how they are divided into segments. Not thread-safe.
 */
public final class TypedWords {
  /** A match needs one of so many of the rarest typed words, or one that no entry has. */
  private static final int RAREST = 3;

  /** A shorter start would stand for too many synonyms. */
  private static final int MIN_SYNONYM_START = 3;

  private final RelevanceAnalyzer analyzer;
  private final Vocabulary vocabulary;
  private final StepCounter steps;
  private final List<Word> words;
  private final boolean lastIsOpen;
  private final int maxEdits;
  private final boolean allWords;

  /** For each word, how many entries have it as it was typed, or its plural. */
  private final long[] counts;

  private final @Nullable Typos[] typos;
  private final double[] rarities;

  /** A bit for each word of which a match needs one. */
  private final int needed;

  /** In their turns. The partial ones come last, and are listed only when they are asked for. */
  private final List<Reading> readings = new ArrayList<>();

  private final List<RelevanceText.Join> joins;
  private final int completeReadings;
  private boolean hasPartial;

  public TypedWords(
      SuggestQuery query,
      RelevanceAnalyzer analyzer,
      Vocabulary vocabulary,
      long entries,
      StepCounter steps) {
    this.analyzer = analyzer;
    this.vocabulary = vocabulary;
    this.steps = steps;
    RelevanceText text = new RelevanceText(query.match().text());
    int size = Math.min(text.words().size(), Limits.MAX_TYPED_WORDS);
    words = text.words().subList(0, size);
    joins = text.joins();
    joins.removeIf(join -> join.to() > size || words.get(join.from()).kind() != Kind.LETTERS);
    lastIsOpen = size == text.words().size() && !WordText.endsWord(query.match().text());
    maxEdits =
        query.maxEdits() == SuggestQuery.EDITS_BY_LENGTH ? Limits.MAX_EDITS : query.maxEdits();
    allWords = query.allWords();
    counts = new long[size];
    typos = new Typos[size];
    rarities = new double[size];
    long[] having = new long[size];
    for (int i = 0; i < size; i++) {
      counts[i] =
          Math.max(commonest(words.get(i).spellings(), isOpen(i)), commonest(pluralsOf(i), false));
      having[i] =
          counts[i] > 0
              ? counts[i]
              : Math.max(commonest(words.get(i).spellings(), true), typosOf(i).commonest());
      rarities[i] = Points.rarity(entries, having[i]);
    }
    needed = neededOf(having);
    addComplete();
    completeReadings = readings.size();
  }

  public int size() {
    return words.size();
  }

  RelevanceAnalyzer analyzer() {
    return analyzer;
  }

  Word word(int index) {
    return words.get(index);
  }

  boolean needsAll() {
    return allWords;
  }

  int needed() {
    return needed;
  }

  /** Whether someone may still be typing this word. A lone unspaced character is never whole. */
  boolean isOpen(int index) {
    Word word = words.get(index);
    return (lastIsOpen && index == size() - 1) || word.isLoneCharacter();
  }

  /** The readings of a complete match, or all of them. The first list starts the second. */
  List<Reading> readings(boolean partial) {
    if (partial && !hasPartial) {
      hasPartial = true;
      addPartial();
    }
    return partial ? readings : readings.subList(0, completeReadings);
  }

  private void addComplete() {
    for (int i = 0; i < size(); i++) {
      Word word = words.get(i);
      boolean number = word.kind() == Kind.NUMBER;
      add(i, i + 1, Way.SAME, word.spellings());
      add(i, i + 1, Way.PLURAL, pluralsOf(i));
      if (!number) {
        add(i, i + 1, Way.PART, withPlurals(word.text(), word.kind()));
      }
      if (isOpen(i)) {
        add(i, i + 1, number ? Way.NUMBER_START : Way.START, word.spellings());
      }
      if (isOpen(i) && !number) {
        add(i, i + 1, Way.PART_START, List.of(word.text()));
      }
      addSynonyms(i);
    }
    for (RelevanceText.Join join : joins) {
      add(join.from(), join.to(), Way.SPLIT, withPlurals(join.text(), Kind.LETTERS));
      if (isOpen(join.to() - 1)) {
        add(join.from(), join.to(), Way.SPLIT_START, List.of(join.text()));
      }
    }
    readings.sort(Comparator.comparingLong(Reading::turn));
  }

  private void addPartial() {
    for (int i = 0; i < size(); i++) {
      Word word = words.get(i);
      boolean number = word.kind() == Kind.NUMBER;
      if (!isOpen(i)) {
        add(i, i + 1, number ? Way.EARLIER_NUMBER_START : Way.EARLIER_START, word.spellings());
      }
      if (number) {
        add(i, i + 1, Way.JOINED_NUMBERS, List.of(word.longhand()));
      }
      add(i, i + 1, Way.TYPO, typosOf(i).oneEdit(), List.of());
      add(i, i + 1, Way.TWO_TYPOS, typosOf(i).twoEdits(), List.of());
      add(i, i + 1, Way.START_WITH_TYPO, typosOf(i).starts(), List.of());
      if (counts[i] == 0 && editsOf(i) > 0 && analyzer.synonyms().longest() > 0) {
        Typos meant =
            Typos.find(analyzer.synonyms().singleWords(), word.text(), editsOf(i), false, 0, steps);
        addSynonyms(i, i + 1, Way.SYNONYM_OF_TYPO, textsOf(meant.oneEdit()));
        addSynonyms(i, i + 1, Way.SYNONYM_OF_TWO_TYPOS, textsOf(meant.twoEdits()));
      }
    }
    readings.sort(Comparator.comparingLong(Reading::turn));
  }

  /** Adds the readings through the synonyms that start at a typed word. */
  private void addSynonyms(int from) {
    SynonymPhrases synonyms = analyzer.synonyms();
    String phrase = "";
    for (int to = from + 1; to <= Math.min(size(), from + synonyms.longest()); to++) {
      phrase += (to > from + 1 ? " " : "") + words.get(to - 1).text();
      addSynonyms(from, to, Way.SYNONYM, List.of(phrase));
      if (words.get(to - 1).kind() == Kind.LETTERS) {
        addSynonyms(from, to, Way.SYNONYM_OF_PLURAL, Plurals.of(phrase));
      }
      if (isOpen(to - 1) && phrase.codePointCount(0, phrase.length()) >= MIN_SYNONYM_START) {
        addSynonyms(from, to, Way.SYNONYM_OF_START, synonyms.completionsOf(phrase));
      }
    }
  }

  private void addSynonyms(int from, int to, Way way, List<String> meant) {
    List<String> singles = new ArrayList<>();
    List<List<String>> phrases = new ArrayList<>();
    for (String other : analyzer.synonyms().standingFor(meant, steps)) {
      if (other.indexOf(' ') < 0) {
        singles.add(other);
      } else {
        phrases.add(List.of(other.split(" ", -1)));
      }
    }
    add(from, to, way, singles);
    add(
        from,
        to,
        way,
        Target.of(Lists.transform(phrases, phrase -> phrase.get(0)), false),
        phrases);
  }

  private void add(int from, int to, Way way, List<String> texts) {
    add(from, to, way, Target.of(texts, way.findsStarts()), List.of());
  }

  private void add(int from, int to, Way way, List<Target> targets, List<List<String>> phrases) {
    int places = targets.isEmpty() ? 0 : analyzer.searchFields().isEmpty() ? 1 : 2;
    for (int place = 0; place < places; place++) {
      boolean inField = place > 0;
      double points = 0;
      for (int i = from; i < to; i++) {
        points +=
            Points.ofWord(rarities[i], inField ? way.quality * Reading.FIELD_QUALITY : way.quality);
      }
      long turn = Reading.turnOf(from, to, size(), way, inField, !phrases.isEmpty());
      readings.add(new Reading(from, to, way, inField, targets, phrases, points, turn));
    }
  }

  private Typos typosOf(int index) {
    Typos found = typos[index];
    if (found == null) {
      int edits = editsOf(index);
      found =
          edits == 0
              ? Typos.NONE
              : TypoCache.find(
                  vocabulary, words.get(index).text(), edits, isOpen(index), counts[index], steps);
      typos[index] = found;
    }
    return found;
  }

  private int editsOf(int index) {
    Word word = words.get(index);
    return word.kind() == Kind.LETTERS
        ? Math.min(maxEdits, Typos.allowed(word.text(), counts[index] > 0))
        : 0;
  }

  private List<String> pluralsOf(int index) {
    return words.get(index).kind() == Kind.LETTERS
        ? Plurals.of(words.get(index).text())
        : List.of();
  }

  private long commonest(List<String> texts, boolean starts) {
    long most = 0;
    for (String text : texts) {
      steps.spend(1 + text.length());
      most = Math.max(most, vocabulary.count(text, starts));
    }
    return most;
  }

  /** Of equally rare words, the earlier counts as the rarer. */
  private static int neededOf(long[] having) {
    int needed = 0;
    for (int i = 0; i < having.length; i++) {
      int rarer = 0;
      for (int other = 0; other < having.length; other++) {
        boolean leads = having[other] < having[i] || (having[other] == having[i] && other < i);
        rarer += having[other] > 0 && leads ? 1 : 0;
      }
      needed |= rarer < RAREST ? 1 << i : 0;
    }
    return needed;
  }

  private static List<String> withPlurals(String text, Kind kind) {
    List<String> texts = new ArrayList<>(List.of(text));
    if (kind == Kind.LETTERS) {
      texts.addAll(Plurals.of(text));
    }
    return texts;
  }

  private static List<String> textsOf(List<Target> targets) {
    return targets.stream()
        .map(word -> KeyText.decode(word.text(), 0, word.text().length))
        .toList();
  }
}
