package dev.prefixd.bench.corpus;

import dev.prefixd.bench.harness.BenchException;
import java.io.BufferedWriter;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Distinct terms with their weights. Immutable. */
public final class Corpus implements Terms {
  private static final long SEED = 1;

  private final String name;
  private final String[] terms;
  private final double[] weights;

  Corpus(String name, String[] terms, double[] weights) {
    this.name = name;
    this.terms = terms;
    this.weights = weights;
  }

  /** Keeps the order of the map. */
  public static Corpus of(String name, Map<String, Double> weights) {
    return new Corpus(
        name,
        weights.keySet().toArray(String[]::new),
        weights.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  public String name() {
    return name;
  }

  @Override
  public int size() {
    return terms.length;
  }

  @Override
  public String term(int i) {
    return terms[i];
  }

  @Override
  public double weight(int i) {
    return weights[i];
  }

  public Stream<String> terms() {
    return Arrays.stream(terms);
  }

  public Stream<Hit> hits() {
    return IntStream.range(0, size()).mapToObj(i -> new Hit(terms[i], weights[i]));
  }

  /** Up to {@code size} entries, drawn without repeats, in random order. The same every time. */
  public Corpus sample(int size) {
    int[] order = IntStream.range(0, size()).toArray();
    int drawn = Math.min(size, size());
    SplittableRandom random = new SplittableRandom(SEED);
    for (int i = 0; i < drawn; i++) {
      int other = random.nextInt(i, order.length);
      int chosen = order[other];
      order[other] = order[i];
      order[i] = chosen;
    }
    return select(Arrays.copyOf(order, drawn));
  }

  /** The same entries by falling weight. Ties keep their order. */
  public Corpus heaviestFirst() {
    return select(
        IntStream.range(0, size())
            .boxed()
            .sorted((a, b) -> Double.compare(weights[b], weights[a]))
            .mapToInt(Integer::intValue)
            .toArray());
  }

  /** The entries at these positions, the second one exclusive. It may lie past the end. */
  public Corpus range(int from, int to) {
    return select(IntStream.range(from, Math.min(to, size())).toArray());
  }

  /** The same terms, with the weight for each position. */
  public Corpus withWeights(IntToDoubleFunction weight) {
    return new Corpus(name, terms, IntStream.range(0, size()).mapToDouble(weight).toArray());
  }

  public Corpus tenth() {
    return sample(Math.max(1, size() / 10));
  }

  public Corpus without(Predicate<String> unwanted) {
    return at(i -> !unwanted.test(terms[i]));
  }

  /** The entries whose positions pass the test. */
  public Corpus at(IntPredicate wanted) {
    return select(IntStream.range(0, size()).filter(wanted).toArray());
  }

  /**
   * Says how much of {@code whole} this corpus lacks, and why.
   *
   * @throws BenchException if it lacks everything
   */
  public String explainCutFrom(Corpus whole, String reason) {
    if (size() == 0) {
      throw new BenchException(reason + ", which leaves no term. Choose other rows with --only.");
    }
    return reason + ". Terms left out on all sides of its rows: " + (whole.size() - size()) + ".";
  }

  /** Whether every weight is a whole number from {@code least} to 2^31 - 1. */
  public boolean hasIntWeightsFrom(int least) {
    return Arrays.stream(weights).allMatch(weight -> weight >= least && weight == (int) weight);
  }

  /** Replaces the weights by 1, 2, 3 and so on, keeping their order and their ties. */
  public Corpus withRanksAsWeights() {
    double[] distinct = Arrays.stream(weights).sorted().distinct().toArray();
    return new Corpus(
        name,
        terms,
        Arrays.stream(weights).map(weight -> 1 + Arrays.binarySearch(distinct, weight)).toArray());
  }

  /** Writes a line of term, tab and weight for each entry. */
  public void writeTsv(Path file) throws IOException {
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      for (int i = 0; i < size(); i++) {
        out.append(terms[i]).append('\t').append(spell(weights[i])).append('\n');
      }
    }
  }

  /** A weight in plain decimal digits, without a needless fraction. */
  public static String spell(double weight) {
    return weight == (int) weight
        ? Integer.toString((int) weight)
        : BigDecimal.valueOf(weight).toPlainString();
  }

  private Corpus select(int[] positions) {
    return new Corpus(
        name,
        Arrays.stream(positions).mapToObj(i -> terms[i]).toArray(String[]::new),
        Arrays.stream(positions).mapToDouble(i -> weights[i]).toArray());
  }
}
