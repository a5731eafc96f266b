package dev.prefixd.bench.server;

import com.google.common.base.Utf8;
import com.google.gson.Gson;
import com.ibm.icu.lang.UCharacter;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.corpus.Queries;
import dev.prefixd.bench.corpus.Records;
import dev.prefixd.bench.harness.Folders;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.Clients;
import dev.prefixd.bench.load.Rotation;
import dev.prefixd.client.Entry;
import dev.prefixd.client.Index;
import dev.prefixd.client.Suggestion;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Entries that both sides can hold: a term, a weight and a payload, which is all that Redis takes.
 */
final class Dictionary {
  private static final int MAX_TERM_BYTES = 254;

  private final Corpus corpus;
  private final String[] prefixes;

  Dictionary(Corpus whole, Run run) {
    Corpus fit =
        whole.without(
            term ->
                Utf8.encodedLength(term) > MAX_TERM_BYTES
                    || term.codePoints().anyMatch(c -> c == 0 || !Character.isBmpCodePoint(c)));
    if (fit.size() < whole.size()) {
      run.note(
          fit.explainCutFrom(
              whole, "FT.SUGADD cannot hold long terms, U+0000 or code points past U+FFFF"));
    }
    if (!fit.hasIntWeightsFrom(1)) {
      run.note("FT.SUGADD needs positive 32-bit scores, so both sides got each weight's rank.");
      fit = fit.withRanksAsWeights();
    }
    corpus = fit.sample(fit.size());
    prefixes = Queries.prefixes(corpus);
  }

  int size() {
    return corpus.size();
  }

  /** They are in random order. Past the last, the terms come again with a suffix. */
  Entry entry(int number) {
    int lap = number / size();
    int position = number % size();
    return Entry.of(
            lap == 0 ? corpus.term(position) : corpus.term(position) + "#" + lap,
            corpus.weight(position))
        .withPayload(Records.payload(number));
  }

  Rotation queries() {
    return new Rotation(prefixes);
  }

  Path writeJsonLines(Path file) throws IOException {
    Gson gson = new Gson();
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < size(); i++) {
        Entry entry = entry(i);
        out.append(
                gson.toJson(
                    Map.of(
                        "term",
                        entry.term(),
                        "weight",
                        entry.weight(),
                        "payload",
                        entry.payloadText())))
            .append('\n');
      }
    }
    return Folders.synced(file);
  }

  /** Redis ignores case but not accents, and discounts a weight by the length of the term. */
  void check(Index index, Redis redis) {
    Clients.checkCount(index, size());
    redis.checkCount(size());
    Clients.checkSuggestions(index, corpus, prefixes);

    Map<String, Integer> numbers = new HashMap<>();
    IntStream.range(0, size()).forEach(i -> numbers.put(corpus.term(i), i));
    Function<String, String> payload = term -> Records.payload(numbers.getOrDefault(term, -1));
    List<String> checked = Agreement.sample(prefixes);
    BruteForce model =
        BruteForce.ranked(
            corpus,
            Dictionary::fold,
            checked.stream().map(Dictionary::fold).toList(),
            Agreement.TOP);
    for (String prefix : checked) {
      for (Suggestion ours : index.suggest(prefix)) {
        Agreement.same(
            "prefixd's payload", prefix, payload.apply(ours.term()), ours.entry().payloadText());
      }
      Map<String, String> theirs = redis.suggest(prefix);
      Agreement.sameButForRanking(
          "Redis",
          prefix,
          model.answer(fold(prefix)),
          List.copyOf(theirs.keySet()),
          term ->
              fold(term).startsWith(fold(prefix)) && payload.apply(term).equals(theirs.get(term)));
    }
  }

  /** Redis folds each character to one: the first of its case folding. */
  private static String fold(String text) {
    char[] folded = text.toCharArray();
    for (int i = 0; i < folded.length; i++) {
      if (folded[i] < 'a' || folded[i] > 'z') {
        folded[i] = UCharacter.foldCase(String.valueOf(folded[i]), true).charAt(0);
      }
    }
    return String.valueOf(folded);
  }
}
