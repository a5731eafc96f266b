package dev.prefixd.server.index.scan;

import dev.prefixd.server.index.segment.Bitmap;
import dev.prefixd.server.index.segment.Postings;
import dev.prefixd.server.index.segment.StoredPostings;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.index.segment.Union;
import dev.prefixd.server.query.Matcher;
import dev.prefixd.server.query.MatchingEdges;
import dev.prefixd.server.query.Pruning;
import dev.prefixd.server.query.Selection;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import dev.prefixd.server.trie.Leaf;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Some tokens of one segment, as ranges of their numbers. It serves one query. */
public final class TokenSet {
  private static final int[] NO_RANGES = {};

  /** A reader of a list takes about the heap that a bitmap takes for so many entries. */
  private static final int ENTRIES_PER_READER = 512;

  private static final int MIN_RANGES_FOR_BITMAP = 64;

  /** How many numbers, or longs of a bitmap, are copied in the time of a step. */
  private static final int NUMBERS_PER_STEP = 16;

  private final StoredSegment segment;
  private final StepCounter steps;

  /** Pairs of a range's first and last token. */
  private int[] ranges = NO_RANGES;

  private int size;

  /** Stands for the ranges that were too many to keep. */
  private @Nullable Bitmap folded;

  private long entries;

  /** Its lists, which are never read themselves; null until they are needed. */
  private @Nullable List<StoredPostings> lists;

  public TokenSet(StoredSegment segment, StepCounter steps) {
    this.segment = segment;
    this.steps = steps;
  }

  /** The set of the tokens of one kind that have any of some texts. */
  public static TokenSet of(
      byte kind, Collection<String> texts, StoredSegment segment, StepCounter steps) {
    TokenSet tokens = new TokenSet(segment, steps);
    texts.forEach(text -> tokens.add(Tokens.of(kind, text)));
    return tokens;
  }

  /**
   * The set of the names that a matcher accepts. They may be millions, so it does not keep their
   * numbers, and serves only to be scanned.
   */
  public static TokenSet ofNames(Matcher matcher, StoredSegment segment, StepCounter steps) {
    TokenSet tokens = new TokenSet(segment, steps);
    int maxRanges = Math.max(MIN_RANGES_FOR_BITMAP, segment.size() / ENTRIES_PER_READER);
    for (MatchingEdges edges = tokens.walk(Tokens.NAME, matcher); edges.next(Pruning.NONE); ) {
      tokens.addRange(edges.path().edge().weight(), edges.path().edge().count());
      if (tokens.ranges() > maxRanges) {
        tokens.fold();
      }
    }
    return tokens;
  }

  /** A set that stands for the entries of a bitmap, and serves only to be scanned. */
  static TokenSet of(Bitmap bitmap, StoredSegment segment, StepCounter steps) {
    TokenSet tokens = new TokenSet(segment, steps);
    tokens.folded = bitmap;
    return tokens.entries() == 0 ? new TokenSet(segment, steps) : tokens;
  }

  /** Adds the tokens of one kind that a matcher accepts. */
  public TokenSet add(byte kind, Matcher matcher) {
    for (MatchingEdges edges = walk(kind, matcher); edges.next(Pruning.NONE); ) {
      addRange(edges.path().edge().weight(), edges.path().edge().count());
    }
    return this;
  }

  public TokenSet add(String token) {
    return add(token, true);
  }

  /** Adds a token, or all that start with it. */
  public TokenSet add(String token, boolean whole) {
    byte[] bytes = Tokens.encode(token, 0);
    steps.spend(bytes.length);
    Descent descent = new Descent(segment.dictionary());
    return descent.follow(bytes, 0, bytes.length) ? add(descent, whole) : this;
  }

  /** Adds the token that a descent of the dictionary has spelled, or all that start with it. */
  public TokenSet add(Descent descent, boolean whole) {
    double last = whole ? descent.weightOfKeyEndingHere() : descent.weight();
    if (last != Leaf.DELETED) {
      addRange(last, whole ? 1 : descent.count());
    }
    return this;
  }

  /** Adds the tokens that start with what a descent has spelled, and go on. */
  public void addLonger(Descent descent) {
    long longer = descent.count() - (descent.weightOfKeyEndingHere() == Leaf.DELETED ? 0 : 1);
    if (longer > 0) {
      addRange(descent.weight(), longer);
    }
  }

  public boolean isEmpty() {
    return size == 0 && folded == null;
  }

  public int ranges() {
    return size / 2;
  }

  public int first(int range) {
    return ranges[2 * range];
  }

  public int last(int range) {
    return ranges[2 * range + 1];
  }

  /** Only for a set whose tokens were added in key order. */
  public boolean contains(int token) {
    int found = Arrays.binarySearch(ranges, 0, size, token);
    return found >= 0 || ~found % 2 == 1;
  }

  /** How many entries its lists hold. One that is in several counts as often. */
  long entries() {
    if (entries == 0) {
      for (StoredPostings list : lists()) {
        entries += list.size();
      }
    }
    return entries;
  }

  /** Lists that together hold the entries with any of the tokens. No token is added after this. */
  List<StoredPostings> lists() {
    if (lists == null) {
      lists = new ArrayList<>(2);
      if (folded != null) {
        lists.add(folded.open());
      }
      forEachList(lists::add);
    }
    steps.spend(lists.size());
    return lists;
  }

  /** Adds its entries to a bitmap, and returns that. */
  Bitmap addTo(Bitmap bitmap) {
    lists().forEach(list -> add(list.fromStart(), bitmap));
    return bitmap;
  }

  /** The steps that {@link #addTo} takes. */
  long stepsToAdd() {
    return lists().stream().mapToLong(this::stepsToAdd).sum();
  }

  /** A new reader of the entries with any of the tokens. */
  Postings open() {
    List<StoredPostings> readers = new ArrayList<>(lists());
    readers.replaceAll(StoredPostings::fromStart);
    return Union.of(readers);
  }

  private MatchingEdges walk(byte kind, Matcher matcher) {
    return new MatchingEdges(
        new Selection(segment.dictionary(), new byte[] {kind}, matcher), steps);
  }

  private void fold() {
    Bitmap bitmap = folded == null ? new Bitmap(segment.size()) : folded;
    forEachList(list -> add(list, bitmap));
    folded = bitmap;
    size = 0;
  }

  private void add(StoredPostings list, Bitmap bitmap) {
    steps.spend(stepsToAdd(list));
    bitmap.add(list);
  }

  private int stepsToAdd(StoredPostings list) {
    return 1 + (list.isBitmap() ? segment.size() / Long.SIZE : list.size()) / NUMBERS_PER_STEP;
  }

  private void forEachList(Consumer<StoredPostings> sink) {
    for (int range = 0; range < ranges(); range++) {
      segment.forEachList(last(range), last(range) - first(range) + 1, sink);
    }
  }

  private void addRange(double last, long count) {
    int first = (int) (last - (double) count) + 1;
    if (size == 0 || ranges[size - 1] != first - 1) {
      ranges = size < ranges.length ? ranges : Arrays.copyOf(ranges, 2 * size + 2);
      ranges[size] = first;
      size += 2;
    }
    ranges[size - 1] = (int) last;
  }
}
