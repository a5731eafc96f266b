package dev.prefixd.server.index.words;

import com.google.protobuf.ByteString;
import dev.prefixd.server.index.segment.Analyzer;
import dev.prefixd.server.index.segment.Row;
import dev.prefixd.server.index.segment.Tokens;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.text.WordText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Files the entries of a word index, which rank by weight alone. Its rows hold whole words only.
 */
public final class WordAnalyzer implements Analyzer {
  /** The longest word or part that has a {@link Tokens#JOINT}, in code points. */
  static final int LONGEST_BEFORE_JOINT = 3;

  private final Synonyms synonyms;

  public WordAnalyzer(IndexOptions options) {
    synonyms = new Synonyms(options.synonyms());
  }

  Synonyms synonyms() {
    return synonyms;
  }

  @Override
  public double rankOf(double weight) {
    return weight;
  }

  @Override
  public int penaltyOf(Entry entry) {
    return 0;
  }

  @Override
  public Entry searchedPart(Entry entry) {
    return entry
        .withDetails(entry.id(), ByteString.EMPTY, entry.tags(), entry.aliases())
        .withFields(Map.of(), null);
  }

  @Override
  public void analyze(Entry entry, int penalty, Sink sink) throws IOException {
    analyze(entry.term(), Row.TERM, sink);
    for (int i = 0; i < entry.aliases().size(); i++) {
      analyze(entry.aliases().get(i), Row.TERM + 1 + i, sink);
    }
  }

  @Override
  public boolean countsWords() {
    return false;
  }

  private static void analyze(String name, int source, Sink sink) throws IOException {
    WordText text = new WordText(name);
    List<Placed> words = new ArrayList<>();
    int[] initials = new int[text.length()];
    int parts = 0;
    int wordStart = 0;
    int partStart = 0;
    boolean umlaut = false;
    for (int at = 1; at <= text.length(); at++) {
      umlaut |= text.secondLetterAt(at - 1) != 0;
      boolean endsWord = at == text.length() || text.codePointAt(at) == ' ';
      if (!endsWord && !text.startsPart(at)) {
        continue;
      }
      initials[parts++] = text.codePointAt(partStart);
      if (!endsWord || partStart > wordStart) {
        sink.token(spell(Tokens.PART, text, partStart, at, false));
      }
      if (umlaut) {
        sink.token(spell(Tokens.PART, text, partStart, at, true));
      }
      int next = endsWord ? at + 1 : at;
      if (next < text.length()) {
        addJoint(spell(Tokens.JOINT, text, partStart, at, false), text.codePointAt(next), sink);
      }
      if (next < text.length() && umlaut) {
        addJoint(spell(Tokens.JOINT, text, partStart, at, true), text.codePointAt(next), sink);
      }
      if (endsWord) {
        words.add(new Placed(spell(Tokens.WORD, text, wordStart, at, false), words.size(), 1));
        wordStart = ++at;
      }
      partStart = at;
      umlaut = false;
    }
    Tokens.forEachInitial(Arrays.copyOf(initials, parts), sink::token);
    // A row is read only to place several typed words.
    if (words.size() > 1) {
      sink.text(new Text(source, words.size(), words.size(), words));
    } else {
      words.forEach(word -> sink.token(word.token()));
    }
  }

  private static void addJoint(String part, int nextLetter, Sink sink) {
    if (part.codePointCount(1, part.length()) <= LONGEST_BEFORE_JOINT) {
      sink.token(part + Character.toString(nextLetter));
    }
  }

  private static String spell(byte kind, WordText text, int from, int to, boolean inTwo) {
    StringBuilder token = new StringBuilder(1 + to - from).append((char) kind);
    for (int at = from; at < to; at++) {
      token.appendCodePoint(text.codePointAt(at));
      if (inTwo && text.secondLetterAt(at) != 0) {
        token.appendCodePoint(text.secondLetterAt(at));
      }
    }
    return token.toString();
  }
}
