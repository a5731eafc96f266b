package dev.prefixd.bench.corpus;

/** Terms with weights, each known by its number. */
public interface Terms {
  int size();

  String term(int number);

  double weight(int number);
}
