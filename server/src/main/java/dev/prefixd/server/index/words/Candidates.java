package dev.prefixd.server.index.words;

import dev.prefixd.server.index.scan.TokenGraph;
import dev.prefixd.server.index.scan.TokenSet;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.StoredSegment;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Limits;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.trie.Descent;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries of one segment that may match the typed words. Its graphs miss none that do,
 * but do not know which name has which token. A row then tells that for all but loose matches.
 */
public final class Candidates {
  private static final byte[] WORDS = {Tokens.WORD};
  private static final int WIDTH = Limits.MAX_EDITS + 1;

  private final StoredSegment segment;
  private final WordQuery query;
  private final StepCounter steps;

  /** For each typed word and number of edits, the words that it matches; null until needed. */
  private final @Nullable TokenSet[] within;

  private @Nullable Row row;
  private @Nullable Assignment places;

  public Candidates(StoredSegment segment, WordQuery query, StepCounter steps) {
    this.segment = segment;
    this.query = query;
    this.steps = steps;
    within = new TokenSet[query.size() * WIDTH];
  }

  /** The graph of the entries that may match in one way; null if none can. */
  public @Nullable TokenGraph graphOf(WordQuery.Closeness way) {
    if (way == WordQuery.Closeness.LOOSE) {
      LooseGraph loose = new LooseGraph(segment, query, steps);
      return loose.hasPath() ? requireInitials(loose.graph(), 0, loose.movingInitials()) : null;
    }
    TokenGraph graph = plainGraph(way.edits());
    return graph == null ? null : requireInitials(graph, way.edits(), List.of());
  }

  /**
   * Whether one name of an entry has a word of its own for each of several typed words. With no
   * edits that is a plain match. With any, it does not count how many the words need together.
   */
  public boolean hasPlaces(int number, int edits) {
    Row names = row == null ? segment.newRow() : row;
    Assignment assignment = places == null ? new Assignment(query.size()) : places;
    row = names;
    places = assignment;
    for (names.moveTo(number); names.nextText(); ) {
      steps.spend(1 + names.size() / Byte.SIZE);
      if (names.size() >= query.size()
          && offerPlaces(names, edits, assignment)
          && assignment.solve()) {
        return true;
      }
    }
    return false;
  }

  private boolean offerPlaces(Row name, int edits, Assignment assignment) {
    assignment.clear();
    for (int word = 0; word < query.size(); word++) {
      // The words within more edits include those within fewer.
      int most = edits;
      while (within[word * WIDTH + most] == null) {
        most--;
      }
      TokenSet tokens = within(word, most);
      boolean found = false;
      for (int place = 0; place < name.size() && !assignment.hasEnough(word); place++) {
        if (tokens.contains(name.tokenOf(name.item(place)))) {
          assignment.offer(word, place, 0, 0);
          found = true;
        }
      }
      if (!found) {
        return false;
      }
    }
    return true;
  }

  /**
   * Typed words that start alike need as many places that do. Without this, "a a a" would check
   * every entry that has one such word.
   *
   * @param exempt how many typed words may start with another letter than their places do
   * @param otherwise tokens with which an entry need not have those places
   */
  private TokenGraph requireInitials(TokenGraph graph, int exempt, List<TokenSet> otherwise) {
    for (int word = 0; word < query.size(); word++) {
      int letter = query.word(word).codePointAt(0);
      int alike = 0;
      boolean first = true;
      for (int other = 0; other < query.size(); other++) {
        if (query.word(other).codePointAt(0) == letter) {
          alike++;
          first &= other >= word;
        }
      }
      if (first && alike - exempt > 1) {
        TokenGraph.Stage stage = graph.newStage();
        stage.has(new TokenSet(segment, steps).add(Tokens.initial(letter, alike - exempt)), 0);
        otherwise.forEach(tokens -> stage.has(tokens, 0));
      }
    }
    return graph;
  }

  /**
   * A node stands for so many typed words and so many edits spent on them. Paths that spend fewer
   * edits belong to a better way, and are left out.
   */
  private @Nullable TokenGraph plainGraph(int edits) {
    int width = edits + 1;
    boolean[] reached = new boolean[(query.size() + 1) * width];
    TokenGraph graph = new TokenGraph(reached.length - 1);
    reached[0] = true;
    int missing = 0;
    for (int word = 0; word < query.size(); word++) {
      missing += within(word, 0).isEmpty() ? 1 : 0;
    }
    for (int word = 0; word < query.size() && missing <= edits; word++) {
      // Each other word that the dictionary lacks will need an edit of its own.
      int spare = edits - missing + (within(word, 0).isEmpty() ? 1 : 0);
      int most = edits == 0 ? 0 : Math.min(spare, query.editsAllowed(word));
      for (int spent = 0; spent <= edits; spent++) {
        int from = word * width + spent;
        int least = word == query.size() - 1 ? edits - spent : 0;
        for (int more = least; reached[from] && more <= Math.min(most, edits - spent); more++) {
          graph.add(from, from + width + more, within(word, more), 0);
          reached[from + width + more] |= !within(word, more).isEmpty();
        }
      }
    }
    return reached[reached.length - 1] ? graph : null;
  }

  /** The words that a typed word matches within so many edits. Its repetitions share them. */
  private TokenSet within(int word, int edits) {
    TokenSet tokens = within[word * WIDTH + edits];
    if (tokens == null) {
      int first = query.firstLike(word);
      tokens = first < word ? within(first, edits) : find(word, edits);
      within[word * WIDTH + edits] = tokens;
    }
    return tokens;
  }

  private TokenSet find(int word, int edits) {
    TokenSet tokens = new TokenSet(segment, steps);
    if (edits > 0) {
      return tokens.add(Tokens.WORD, query.typoMatcher(word, edits));
    }
    steps.spend(query.starts[word + 1] - query.starts[word]);
    Descent descent = new Descent(segment.dictionary());
    return descent.follow(WORDS, 0, 1)
            && descent.follow(query.joined, query.starts[word], query.starts[word + 1])
        ? tokens.add(descent, query.isWhole(word))
        : tokens;
  }
}
