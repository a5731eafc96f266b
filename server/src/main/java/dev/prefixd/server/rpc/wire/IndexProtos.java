package dev.prefixd.server.rpc.wire;

import static dev.prefixd.server.model.Limits.MAX_SEARCH_FIELDS;
import static dev.prefixd.server.model.Limits.MAX_SYNONYM_BYTES;
import static dev.prefixd.server.model.Limits.MAX_SYNONYM_WORDS;

import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.model.EntryRules;
import dev.prefixd.server.model.Identity;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.IndexStats;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.IndexInfo;
import dev.prefixd.v1.SynonymGroup;
import dev.prefixd.v1.UpdateIndexRequest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Does for an index's options what {@link Protos} does for entries. Whether the options go together
 * is left to the catalog, since after an update that depends on those that the index already has.
 */
public final class IndexProtos {
  private static final List<String> OPTIONS =
      List.of("matching", "infix", "synonyms", "search_fields", "identity");

  /** A program written when these were all must not reset the options that it has not heard of. */
  private static final List<String> RESET_BY_WILDCARD = List.of("matching", "infix", "synonyms");

  private IndexProtos() {}

  public static IndexOptions options(CreateIndexRequest request) {
    return new IndexOptions(
        matching(request.getMatching(), request.getMatchingValue()),
        infix(request.getInfix(), request.getInfixValue()),
        synonyms(request.getSynonymsList()),
        searchFields(request.getSearchFieldsList()),
        identity(request.getIdentity(), request.getIdentityValue()));
  }

  public static Change.UpdateIndex update(String index, UpdateIndexRequest request) {
    Set<String> paths = paths(request);
    return new Change.UpdateIndex(
        index,
        paths.contains("matching")
            ? matching(request.getMatching(), request.getMatchingValue())
            : null,
        paths.contains("infix") ? infix(request.getInfix(), request.getInfixValue()) : null,
        paths.contains("synonyms") ? synonyms(request.getSynonymsList()) : null,
        paths.contains("search_fields") ? searchFields(request.getSearchFieldsList()) : null,
        paths.contains("identity")
            ? identity(request.getIdentity(), request.getIdentityValue())
            : null);
  }

  /** The options that an update changes. */
  private static Set<String> paths(UpdateIndexRequest request) {
    List<String> named = request.getUpdateMask().getPathsList();
    for (int i = 0; i < named.size(); i++) {
      if (!OPTIONS.contains(named.get(i)) && !named.get(i).equals("*")) {
        throw Checks.invalid(
            "update_mask.paths[" + i + "] must be " + String.join(", ", OPTIONS) + " or *");
      }
    }
    Set<String> paths = new HashSet<>(named);
    if (named.isEmpty() || named.contains("*")) {
      request.getAllFields().keySet().forEach(field -> paths.add(field.getName()));
    }
    if (named.contains("*")) {
      paths.addAll(RESET_BY_WILDCARD);
    }
    paths.retainAll(OPTIONS);
    if (paths.isEmpty()) {
      throw Checks.invalid(
          "update_mask is empty and no option is set, so there is nothing to change");
    }
    return paths;
  }

  private static Matching matching(dev.prefixd.v1.Matching matching, int number) {
    return switch (matching) {
      case MATCHING_EXACT -> Matching.EXACT;
      case MATCHING_FOLDED, MATCHING_UNSPECIFIED -> Matching.FOLDED;
      case MATCHING_WORDS -> Matching.WORDS;
      case MATCHING_RELEVANCE -> Matching.RELEVANCE;
      case UNRECOGNIZED -> throw Checks.unknown("matching", number);
    };
  }

  private static Infix infix(dev.prefixd.v1.Infix infix, int number) {
    return switch (infix) {
      case INFIX_NONE, INFIX_UNSPECIFIED -> Infix.NONE;
      case INFIX_WORDS -> Infix.WORDS;
      case INFIX_SUBSTRINGS -> Infix.SUBSTRINGS;
      case UNRECOGNIZED -> throw Checks.unknown("infix", number);
    };
  }

  private static Identity identity(dev.prefixd.v1.Identity identity, int number) {
    return switch (identity) {
      case IDENTITY_TERM_AND_ID, IDENTITY_UNSPECIFIED -> Identity.TERM_AND_ID;
      case IDENTITY_ID -> Identity.ID;
      case UNRECOGNIZED -> throw Checks.unknown("identity", number);
    };
  }

  private static List<String> searchFields(List<String> names) {
    Checks.require(() -> EntryRules.fieldNames("search_fields", names, MAX_SEARCH_FIELDS));
    return List.copyOf(names);
  }

  private static List<List<String>> synonyms(List<SynonymGroup> messages) {
    int words = messages.stream().mapToInt(SynonymGroup::getWordsCount).sum();
    Checks.atMost("synonyms", words, "words", MAX_SYNONYM_WORDS);
    List<List<String>> groups = new ArrayList<>();
    for (SynonymGroup group : messages) {
      String field = "synonyms[" + groups.size() + "].words";
      if (group.getWordsCount() < 2) {
        throw Checks.invalid(field + " needs at least 2 words, and has " + group.getWordsCount());
      }
      groups.add(Checks.texts(field, group.getWordsList(), MAX_SYNONYM_WORDS, MAX_SYNONYM_BYTES));
    }
    return List.copyOf(groups);
  }

  public static IndexInfo message(IndexStats stats) {
    IndexOptions options = stats.options();
    var message =
        IndexInfo.newBuilder()
            .setName(stats.name())
            .setMatching(
                switch (options.matching()) {
                  case EXACT -> dev.prefixd.v1.Matching.MATCHING_EXACT;
                  case FOLDED -> dev.prefixd.v1.Matching.MATCHING_FOLDED;
                  case WORDS -> dev.prefixd.v1.Matching.MATCHING_WORDS;
                  case RELEVANCE -> dev.prefixd.v1.Matching.MATCHING_RELEVANCE;
                })
            .setInfix(
                switch (options.infix()) {
                  case NONE -> dev.prefixd.v1.Infix.INFIX_NONE;
                  case WORDS -> dev.prefixd.v1.Infix.INFIX_WORDS;
                  case SUBSTRINGS -> dev.prefixd.v1.Infix.INFIX_SUBSTRINGS;
                })
            .addAllSearchFields(options.searchFields())
            .setIdentity(
                switch (options.identity()) {
                  case TERM_AND_ID -> dev.prefixd.v1.Identity.IDENTITY_TERM_AND_ID;
                  case ID -> dev.prefixd.v1.Identity.IDENTITY_ID;
                })
            .setEntryCount(stats.entries())
            .setSizeBytes(stats.bytes())
            .setPendingChanges(stats.pendingChanges());
    options.synonyms().forEach(words -> message.addSynonymsBuilder().addAllWords(words));
    return message.build();
  }
}
