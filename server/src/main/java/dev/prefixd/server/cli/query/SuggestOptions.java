package dev.prefixd.server.cli.query;

import com.google.common.primitives.Doubles;
import dev.prefixd.client.Location;
import dev.prefixd.client.Near;
import dev.prefixd.client.Ranking;
import dev.prefixd.client.SuggestQuery;
import dev.prefixd.server.cli.common.CountValue;
import dev.prefixd.server.cli.common.LocationValue;
import dev.prefixd.server.cli.common.WeightValue;
import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.model.Boost;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The flags of a ranked query, for {@code suggest} and {@code try}. */
final class SuggestOptions {
  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = CountValue.class,
      description = "The most suggestions, up to 1000. Default: 10.")
  int limit;

  @Option(
      names = "--offset",
      paramLabel = "N",
      converter = CountValue.class,
      description = "Skip this many of the best, for a later page.")
  int offset;

  @Option(
      names = "--fuzzy",
      description =
          "Allow typos: one from 3 characters, two from 6. In a word index, from 4 and 8 of a word."
              + " A relevance index needs no flag.")
  boolean fuzzy;

  @Option(
      names = "--max-edits",
      paramLabel = "N",
      converter = CountValue.class,
      description = "Allow this many typos, 0 to 2.")
  @Nullable Integer maxEdits;

  @Option(names = "--distinct", description = "Only the best entry of each term.")
  boolean distinct;

  @Option(
      names = "--ranking",
      paramLabel = "KIND",
      converter = RankingName.class,
      description =
          "weight, exact-first or start-first. Default: exact-first in a word index, else weight.")
  @Nullable Ranking ranking;

  @Option(
      names = "--boost",
      paramLabel = "TAG=FACTOR",
      converter = BoostText.class,
      description = "Rank entries with this tag as if their weights were multiplied. Repeatable.")
  List<Boost> boosts = new ArrayList<>();

  @Option(
      names = "--all-words",
      description = "In a relevance index, only entries that match every typed word.")
  boolean allWords;

  @Option(
      names = "--near",
      paramLabel = "LAT,LON",
      converter = LocationValue.class,
      description = "In a relevance index, rank nearer entries higher.")
  @Nullable Location near;

  @Option(
      names = "--scale-km",
      paramLabel = "KM",
      converter = WeightValue.class,
      description = "With --near, distances well under this hardly matter. Default: 10.")
  double scaleKm;

  @Option(
      names = "--radius-km",
      paramLabel = "KM",
      converter = WeightValue.class,
      description = "With --near, only entries within this distance.")
  double radiusKm;

  @Mixin MatchOptions match;

  SuggestQuery query(String text) {
    SuggestQuery query =
        match
            .suggest(text)
            .withLimit(limit)
            .withFuzzy(fuzzy)
            .withDistinct(distinct)
            .withAllWords(allWords)
            .withOffset(offset);
    if (near != null) {
      query = query.withNear(Near.of(near).withScaleKm(scaleKm).withRadiusKm(radiusKm));
    } else if (scaleKm != 0 || radiusKm != 0) {
      throw CommandFailure.usage("--scale-km and --radius-km go with --near");
    }
    for (Boost boost : boosts) {
      query = query.withBoost(boost.tag(), boost.factor());
    }
    query = ranking == null ? query : query.withRanking(ranking);
    return maxEdits == null ? query : query.withMaxEdits(maxEdits);
  }

  static final class RankingName implements ITypeConverter<Ranking> {
    @Override
    public Ranking convert(String text) {
      for (Ranking ranking : Ranking.values()) {
        if (ranking.name().equalsIgnoreCase(text.replace('-', '_'))) {
          return ranking;
        }
      }
      throw new TypeConversionException("'" + text + "' is not weight, exact-first or start-first");
    }
  }

  static final class BoostText implements ITypeConverter<Boost> {
    @Override
    public Boost convert(String text) {
      // The last one, since a tag may hold one too, as in "size=large".
      int equals = text.lastIndexOf('=');
      Double factor = equals > 0 ? Doubles.tryParse(text.substring(equals + 1)) : null;
      if (factor == null) {
        throw new TypeConversionException("'" + text + "' is not TAG=FACTOR, as in sale=2.5");
      }
      return new Boost(text.substring(0, equals), factor);
    }
  }
}
