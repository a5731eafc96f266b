package dev.prefixd.bench.corpus;

import com.google.common.base.Utf8;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.ImmutableDoubleArray;
import com.google.common.primitives.Ints;
import dev.prefixd.bench.harness.BenchException;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** Reads UTF-8 lines of term, tab and weight. A line without a tab is a term of weight 0. */
public final class TermFile {
  private static final int MAX_TERM_BYTES = 4096;
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private TermFile() {}

  /** Reads any such file. A repeated term keeps its last weight, as it would in a Load. */
  static Corpus read(Path file) throws IOException {
    Map<String, Double> weights = new LinkedHashMap<>();
    int repeats = forEach(file, weights::put) - weights.size();
    if (weights.isEmpty()) {
      throw new BenchException(file + " holds no terms");
    }
    if (repeats > 0) {
      System.err.printf("%s: %,d lines repeat a term; its last weight counts.%n", file, repeats);
    }
    return Corpus.of(file.getFileName().toString(), weights);
  }

  /** Reads what {@link Corpus#writeTsv} wrote, without the cost of looking for repeats. */
  public static Corpus readDistinct(String name, Path file) throws IOException {
    List<String> terms = new ArrayList<>();
    ImmutableDoubleArray.Builder weights = ImmutableDoubleArray.builder();
    forEach(
        file,
        (term, weight) -> {
          terms.add(term);
          weights.add(weight);
        });
    return new Corpus(name, terms.toArray(String[]::new), weights.build().toArray());
  }

  /** Returns the number of entries passed on. */
  static int forEach(Path file, ObjDoubleConsumer<String> action) throws IOException {
    int entries = 0;
    int number = 0;
    try (BufferedReader in = Files.newBufferedReader(file)) {
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        if (++number == 1 && line.startsWith(BYTE_ORDER_MARK)) {
          line = line.substring(1);
        }
        if (!line.isBlank()) {
          int tab = line.lastIndexOf('\t');
          action.accept(
              checkedTerm(tab < 0 ? line : line.substring(0, tab)),
              tab < 0 ? 0 : weight(line.substring(tab + 1).strip()));
          entries++;
        }
      }
    } catch (CharacterCodingException e) {
      throw new BenchException(file + " is not UTF-8", e);
    } catch (IllegalArgumentException e) {
      throw new BenchException(file + ", line " + number + ": " + e.getMessage(), e);
    }
    return entries;
  }

  private static String checkedTerm(String term) {
    if (term.isEmpty() || Utf8.encodedLength(term) > MAX_TERM_BYTES) {
      throw new IllegalArgumentException("a term must have 1 to " + MAX_TERM_BYTES + " bytes");
    }
    return term;
  }

  private static double weight(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    // Whole numbers are the rule, and parse several times as fast.
    Integer whole = Ints.tryParse(text);
    if (whole != null) {
      return whole;
    }
    Double weight = Doubles.tryParse(text);
    if (weight == null || !Double.isFinite(weight)) {
      throw new IllegalArgumentException("the weight \"" + text + "\" is not a finite number");
    }
    // Adding zero turns -0.0 into 0.0, as the index does.
    return weight + 0.0;
  }
}
