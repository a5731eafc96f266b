package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.json.JsonOutline.Candidate;
import dev.prefixd.server.files.json.JsonOutline.Kind;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.files.rows.ReadOptions;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;

/**
 * Finds the rows of a JSON file that is a single object. Such a file may be one row, a map from
 * words to values, or a wrapper around its rows, and only the whole of it shows which.
 */
public final class RowFinder {
  /** A list or map up to this size may be a wrapper's metadata. */
  private static final int MAX_METADATA = 10;

  private RowFinder() {}

  /**
   * Returns a path for {@link JsonWalk}, and leaves the text where it was.
   *
   * @param namedLines the file's name says that each line is a row
   */
  public static String find(FileText text, boolean namedLines, ReadOptions options)
      throws IOException {
    return text.lookAhead(
        () -> {
          try (JsonParser parser = JsonValue.FACTORY.createParser(text)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
              return JsonWalk.NO_PATH;
            }
            JsonOutline object = new JsonOutline(parser, text, options.columns(), "");
            boolean isRow = object.isSurelyARow() || (namedLines && object.mayBeARow());
            return parser.nextToken() != null || isRow ? JsonWalk.NO_PATH : path(object, options);
          } catch (JsonProcessingException e) {
            if (namedLines) {
              // The fault may be confined to the first line, which is then a bad row.
              return JsonWalk.NO_PATH;
            }
            throw JsonRows.syntaxError(e, text.linesRead());
          }
        },
        "find the rows in it; pass --rows");
  }

  private static String path(JsonOutline object, ReadOptions options) throws IOException {
    if (object.isFlat()) {
      return flatPath(object, options);
    }
    List<Candidate> places = object.candidates();
    if (object.mayBeARow()) {
      places = places.stream().filter(p -> p.kind() == Kind.RECORDS || !p.fillsAField()).toList();
    }
    if (places.isEmpty()) {
      return JsonWalk.NO_PATH;
    }
    Candidate rows = choose(places);
    if (object.mayBeARow() && !rows.hasTerm()) {
      throw rowOr(rows.path());
    }
    return rows.path();
  }

  private static String flatPath(JsonOutline object, ReadOptions options) throws IOException {
    List<String> term = options.columns().getOrDefault(EntryField.TERM, List.of());
    boolean namesAPartOfAMember = term.contains(JsonItem.KEY) || term.contains(JsonItem.VALUE);
    if (object.isMapToNumbers() || namesAPartOfAMember) {
      return JsonWalk.DOCUMENT;
    }
    if (!object.isMapToStrings()) {
      return JsonWalk.NO_PATH;
    }
    if (!object.mayBeARow()) {
      return JsonWalk.DOCUMENT;
    }
    if (term.isEmpty()) {
      throw rowOr(JsonWalk.DOCUMENT);
    }
    return JsonWalk.NO_PATH;
  }

  /** The only candidate, or the one beside which all others look like metadata. */
  private static Candidate choose(List<Candidate> places) throws IOException {
    Candidate best =
        places.stream()
            .max(
                Comparator.comparing((Candidate p) -> !isSmallMap(p))
                    .thenComparing(Candidate::size))
            .orElseThrow();
    if (places.size() >= JsonOutline.MAX_CANDIDATES
        || places.stream().anyMatch(other -> !other.equals(best) && !isMetadata(other, best))) {
      throw new IOException(
          ("its rows may be in %s; choose with --rows PATH, in which * stands for every key, or"
                  + " pass --rows . if each key of the object is a row")
              .formatted(CellText.list(places.stream().map(Candidate::path).toList())));
    }
    return best;
  }

  private static boolean isMetadata(Candidate other, Candidate rows) {
    if (isSmallMap(other)) {
      return !isSmallMap(rows);
    }
    return other.size() == 0
        || (rows.kind() == Kind.RECORDS
            && other.size() <= MAX_METADATA
            && other.size() < rows.size()
            && !other.hasTerm());
  }

  private static boolean isSmallMap(Candidate place) {
    return place.kind() == Kind.SCALARS && place.size() <= MAX_METADATA;
  }

  private static IOException rowOr(String path) {
    return new IOException(
        "it is one object, which may be a row or hold the rows; pass --rows none for the first, or"
            + " --rows "
            + path);
  }
}
