package dev.prefixd.bench.server;

import com.google.common.base.Utf8;
import com.ibm.icu.lang.UCharacter;
import dev.prefixd.bench.corpus.Agreement;
import dev.prefixd.bench.corpus.BruteForce;
import dev.prefixd.bench.corpus.Corpus;
import dev.prefixd.bench.harness.Run;
import dev.prefixd.bench.load.Redis;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** RediSearch's suggestion dictionary: what it can hold, and what it should answer. */
final class RedisSuggestions {
  private static final int MAX_TERM_BYTES = 254;

  private RedisSuggestions() {}

  static Corpus representable(Corpus corpus, Run run) {
    Corpus fit =
        corpus.without(
            term ->
                Utf8.encodedLength(term) > MAX_TERM_BYTES
                    || term.codePoints().anyMatch(c -> c == 0 || !Character.isBmpCodePoint(c)));
    if (fit.size() < corpus.size()) {
      run.note(
          fit.explainCutFrom(
              corpus, "FT.SUGADD cannot hold long terms, U+0000 or code points past U+FFFF"));
    }
    return fit;
  }

  static void load(Redis redis, Corpus corpus, Run run) throws IOException {
    boolean keepsWeights = corpus.hasIntWeightsFrom(1);
    if (!keepsWeights) {
      run.note("FT.SUGADD needs positive 32-bit scores, so Redis got each weight's rank.");
    }
    Corpus scored = keepsWeights ? corpus : corpus.withRanksAsWeights();
    redis.pipe(
        Redis.writeRequests(
            run.scratch().resolve("suggestions.resp"),
            scored.size(),
            i -> Redis.Request.addSuggestion(scored.term(i), scored.weight(i))));
    Agreement.same(
        "Redis",
        "number of entries",
        (long) corpus.size(),
        redis.number(Redis.Request.countSuggestions()));
  }

  /** Redis ignores case but not accents, and discounts a weight by the length of the term. */
  static void check(Redis redis, Corpus corpus, String[] prefixes) {
    List<String> checked = Agreement.sample(prefixes);
    Set<String> terms = corpus.terms().collect(Collectors.toSet());
    BruteForce model =
        BruteForce.ranked(
            corpus,
            RedisSuggestions::fold,
            checked.stream().map(RedisSuggestions::fold).toList(),
            Agreement.TOP);
    for (String prefix : checked) {
      Agreement.sameButForRanking(
          "Redis",
          prefix,
          model.answer(fold(prefix)),
          redis.terms(Redis.Request.suggest(prefix, Agreement.TOP)),
          term -> terms.contains(term) && fold(term).startsWith(fold(prefix)));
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
