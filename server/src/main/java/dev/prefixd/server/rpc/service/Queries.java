package dev.prefixd.server.rpc.service;

import static dev.prefixd.server.model.Limits.MAX_BOOSTS;
import static dev.prefixd.server.model.Limits.MAX_BOOST_FACTOR;
import static dev.prefixd.server.model.Limits.MAX_EDITS;
import static dev.prefixd.server.model.Limits.MAX_MATCHER_CODE_POINTS;
import static dev.prefixd.server.model.Limits.MAX_MESSAGE_BYTES;
import static dev.prefixd.server.model.Limits.MAX_SUGGESTIONS;
import static dev.prefixd.server.model.Limits.MAX_TAG_BYTES;
import static dev.prefixd.server.model.Limits.MAX_TERM_BYTES;
import static dev.prefixd.server.model.Limits.MIN_RELEVANCE_BOOST_FACTOR;

import dev.prefixd.server.index.View;
import dev.prefixd.server.model.Boost;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.Location;
import dev.prefixd.server.model.Match;
import dev.prefixd.server.model.Near;
import dev.prefixd.server.model.Ranking;
import dev.prefixd.server.model.SearchQuery;
import dev.prefixd.server.model.SuggestQuery;
import dev.prefixd.server.model.TagFilter;
import dev.prefixd.server.rpc.access.IndexAccess;
import dev.prefixd.server.rpc.backend.CostClass;
import dev.prefixd.server.rpc.wire.Checks;
import dev.prefixd.server.rpc.wire.Cursors;
import dev.prefixd.server.rpc.wire.Protos;
import dev.prefixd.server.rpc.wire.Reply;
import dev.prefixd.v1.CommonPrefixRequest;
import dev.prefixd.v1.CommonPrefixResponse;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CountResponse;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.GetResponse;
import dev.prefixd.v1.PrefixesOfRequest;
import dev.prefixd.v1.PrefixesOfResponse;
import dev.prefixd.v1.SearchRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.SuggestResponse;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;

/** Validates read requests, and says how each is answered from a view. */
final class Queries {
  private static final int DEFAULT_SUGGESTIONS = 10;

  private static final int USUAL_SUGGESTION_BYTES = 40;

  /** Past this many suggestions, the answer alone is too much work for a transport thread. */
  private static final int SHORT_LIST = 100;

  /** What a response's repeated field may take, leaving room for the fields around it. */
  private static final int MAX_RESULT_BYTES = MAX_MESSAGE_BYTES - 1024;

  private Queries() {}

  /** Its answer is a {@link SuggestResponse}. */
  static Query<Reply> suggest(SuggestRequest request, IndexAccess access) {
    String index = access.resolve("index", request.getIndex());
    Match match = match(request.getPrefix(), request.getPattern(), request.getWhole());
    int given = Checks.number("limit", request.getLimit(), MAX_SUGGESTIONS);
    int limit = given == 0 ? DEFAULT_SUGGESTIONS : given;
    SuggestQuery query =
        new SuggestQuery(
            match,
            access.narrow(
                filter(request.getTagsList(), request.getAnyTagsList(), request.getNotTagsList())),
            limit,
            maxEdits(request),
            request.getDistinct(),
            ranking(request),
            boosts(request.getBoostsList()),
            offset(request.getOffset(), limit),
            request.getAllWords(),
            request.hasNear() ? near(request.getNear()) : null);
    return (catalog, stopCheck) -> suggest(catalog.view(index), query, stopCheck);
  }

  private static Reply suggest(View view, SuggestQuery query, Query.Check check) {
    Results results = new Results(Math.min(query.limit(), SHORT_LIST), check);
    view.suggest(query, check, suggestion -> results.add(suggestion, Reply::add));
    return results.finish(
        SuggestResponse.TRUNCATED_FIELD_NUMBER, SuggestResponse.REVISION_FIELD_NUMBER, view);
  }

  /** A response's list, which takes results while they fit a message. */
  private static final class Results {
    private final Reply reply;
    private final Query.Check check;
    private boolean truncated;

    Results(int expected, Query.Check check) {
      this.reply = new Reply((expected + 1) * USUAL_SUGGESTION_BYTES);
      this.check = check;
    }

    /** Returns whether the result was taken. */
    <T> boolean add(T result, BiConsumer<Reply, T> write) {
      int before = reply.size();
      write.accept(reply, result);
      check.checkAnswer(reply.size());
      truncated = reply.size() > MAX_RESULT_BYTES;
      if (truncated) {
        reply.cut(before);
      }
      return !truncated;
    }

    Reply finish(int truncatedField, int revisionField, View view) {
      return reply.number(truncatedField, truncated ? 1 : 0).number(revisionField, view.revision());
    }
  }

  static CostClass firstCostClass(SuggestRequest request) {
    return request.getLimit() + request.getOffset() > SHORT_LIST
        ? CostClass.MODERATE
        : CostClass.INLINE;
  }

  static SearchQuery search(SearchRequest request) {
    return new SearchQuery(
        match(request.getPrefix(), request.getPattern(), request.getWhole()),
        filter(request.getTagsList(), request.getAnyTagsList(), request.getNotTagsList()),
        request.getDescending(),
        Checks.text("start_at", request.getStartAt(), MAX_TERM_BYTES),
        request.getCursor().isEmpty() ? null : Cursors.decode(request.getCursor()));
  }

  static Query<GetResponse> get(GetRequest request, IndexAccess access) {
    String index = access.resolve("index", request.getIndex());
    EntryKey key = Protos.key(request.getTerm(), request.getId());
    return (catalog, stopCheck) -> {
      View view = catalog.view(index);
      var response = GetResponse.newBuilder().setRevision(view.revision());
      Entry entry = view.get(key);
      return (entry == null ? response : response.setEntry(Protos.message(entry))).build();
    };
  }

  static Query<CountResponse> count(CountRequest request, IndexAccess access) {
    String index = access.resolve("index", request.getIndex());
    String prefix = prefix(request.getPrefix());
    TagFilter filter = filter(request.getTagsList(), List.of(), List.of());
    return (catalog, stopCheck) -> {
      View view = catalog.view(index);
      return CountResponse.newBuilder()
          .setCount(view.count(prefix, filter, stopCheck))
          .setRevision(view.revision())
          .build();
    };
  }

  /** Its answer is a {@link PrefixesOfResponse}. */
  static Query<Reply> prefixesOf(PrefixesOfRequest request, IndexAccess access) {
    String index = access.resolve("index", request.getIndex());
    String text = Checks.text("text", request.getText(), MAX_TERM_BYTES);
    long limit = limitOrAll(request.getLimit());
    return (catalog, stopCheck) -> {
      View view = catalog.view(index);
      Results results = new Results(1, stopCheck);
      Iterator<Entry> entries = view.prefixesOf(text, stopCheck);
      long left = limit;
      while (left > 0 && entries.hasNext() && results.add(entries.next(), Reply::add)) {
        left--;
      }
      return results.finish(
          PrefixesOfResponse.TRUNCATED_FIELD_NUMBER,
          PrefixesOfResponse.REVISION_FIELD_NUMBER,
          view);
    };
  }

  static Query<CommonPrefixResponse> commonPrefix(CommonPrefixRequest request, IndexAccess access) {
    String index = access.resolve("index", request.getIndex());
    String prefix = prefix(request.getPrefix());
    return (catalog, stopCheck) -> {
      View view = catalog.view(index);
      return CommonPrefixResponse.newBuilder()
          .setText(view.commonPrefix(prefix, stopCheck))
          .setRevision(view.revision())
          .build();
    };
  }

  static String prefix(String prefix) {
    return Checks.text("prefix", prefix, MAX_TERM_BYTES);
  }

  /** Whichever of the two a request uses. */
  static String text(String prefix, String pattern) {
    return pattern.isEmpty() ? prefix : pattern;
  }

  static long limitOrAll(int unsigned) {
    return unsigned == 0 ? Long.MAX_VALUE : Integer.toUnsignedLong(unsigned);
  }

  private static Match match(String prefix, String pattern, boolean whole) {
    if (pattern.isEmpty()) {
      return whole ? Match.whole(prefix(prefix)) : Match.prefix(prefix(prefix));
    }
    if (!prefix.isEmpty()) {
      throw Checks.invalid("prefix and pattern cannot both be set");
    }
    if (whole) {
      throw Checks.invalid("whole cannot be set with pattern, which always matches a whole term");
    }
    Checks.atMost("pattern", codePoints(pattern), "code points", MAX_MATCHER_CODE_POINTS);
    return Match.pattern(pattern);
  }

  private static int maxEdits(SuggestRequest request) {
    if (!request.getFuzzy() && !request.hasMaxEdits()) {
      return request.getPattern().isEmpty() ? SuggestQuery.USUAL_EDITS : 0;
    }
    if (!request.getPattern().isEmpty()) {
      throw Checks.invalid(
          (request.getFuzzy() ? "fuzzy" : "max_edits") + " cannot be set with pattern");
    }
    int edits =
        request.hasMaxEdits()
            ? Checks.number("max_edits", request.getMaxEdits(), MAX_EDITS)
            : SuggestQuery.EDITS_BY_LENGTH;
    if (edits != 0) {
      Checks.atMost(
          "prefix with edits",
          codePoints(request.getPrefix()),
          "code points",
          MAX_MATCHER_CODE_POINTS);
    }
    return edits;
  }

  static TagFilter filter(List<String> all, List<String> any, List<String> none) {
    if (all.isEmpty() && any.isEmpty() && none.isEmpty()) {
      return TagFilter.NONE;
    }
    return new TagFilter(
        Checks.tags("tags", all), Checks.tags("any_tags", any), Checks.tags("not_tags", none));
  }

  private static Ranking ranking(SuggestRequest request) {
    return switch (request.getRanking()) {
      case RANKING_UNSPECIFIED -> Ranking.DEFAULT;
      case RANKING_WEIGHT -> Ranking.WEIGHT;
      case RANKING_EXACT_FIRST -> Ranking.EXACT_FIRST;
      case RANKING_START_FIRST -> Ranking.START_FIRST;
      case UNRECOGNIZED -> throw Checks.unknown("ranking", request.getRankingValue());
    };
  }

  private static List<Boost> boosts(List<dev.prefixd.v1.Boost> messages) {
    if (messages.isEmpty()) {
      return List.of();
    }
    Checks.atMost("boosts", messages.size(), "values", MAX_BOOSTS);
    List<Boost> boosts = new ArrayList<>(messages.size());
    for (dev.prefixd.v1.Boost message : messages) {
      String field = "boosts[" + boosts.size() + "]";
      String tag = Checks.requiredText(field + ".tag", message.getTag(), MAX_TAG_BYTES);
      // Whether the index takes a factor below 1 is for the engine to say.
      double factor =
          Checks.between(
              field + ".factor", message.getFactor(), MIN_RELEVANCE_BOOST_FACTOR, MAX_BOOST_FACTOR);
      boosts.add(new Boost(tag, factor));
    }
    return boosts;
  }

  private static Near near(dev.prefixd.v1.Near message) {
    if (!message.hasLocation()) {
      throw Checks.invalid("near.location is not set");
    }
    Location location = Protos.location(message.getLocation());
    Checks.require(() -> EntryRules.location("near.location", location));
    return new Near(
        location,
        distance("near.scale_km", message.getScaleKm(), Near.USUAL_SCALE_KM),
        distance("near.radius_km", message.getRadiusKm(), Double.POSITIVE_INFINITY));
  }

  private static double distance(String field, double km, double ifUnset) {
    if (Checks.finite(field, km) < 0) {
      throw Checks.invalid(field + " is " + km + "; it cannot be negative");
    }
    return km == 0 ? ifUnset : km;
  }

  private static int offset(int unsigned, int limit) {
    long offset = Integer.toUnsignedLong(unsigned);
    if (offset + limit > MAX_SUGGESTIONS) {
      throw Checks.invalid(
          "offset is "
              + offset
              + " and limit is "
              + limit
              + "; together they may be at most "
              + MAX_SUGGESTIONS);
    }
    return unsigned;
  }

  private static int codePoints(String text) {
    return text.codePointCount(0, text.length());
  }
}
