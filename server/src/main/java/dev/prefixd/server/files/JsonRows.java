package dev.prefixd.server.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a JSON file. JSON Lines is parsed a line at a time, so that a malformed line is only
 * a bad row; in a document, nothing after a syntax error can be trusted.
 */
final class JsonRows implements Rows {
  private final Text text;
  private final JsonItems items;

  /** Null for JSON Lines. */
  private final @Nullable JsonParser document;

  private final long linesBefore;
  private long line;
  private long item;
  private boolean inArray;

  JsonRows(Text text, boolean lines, ReadOptions options) throws IOException {
    this.text = text;
    this.items = new JsonItems(options);
    this.document = lines ? null : JsonValue.FACTORY.createParser(text);
    this.linesBefore = text.linesRead();
  }

  @Override
  public @Nullable Row next() throws IOException {
    if (document == null ? readLine() : readItem(document)) {
      return items.toRow(this);
    }
    items.finish();
    return null;
  }

  @Override
  public String position() {
    return "line " + line + (inArray ? ", item " + item : "");
  }

  @Override
  public String format() {
    return document == null ? "JSON Lines" : "JSON";
  }

  @Override
  public Columns columns() {
    return items.columns();
  }

  @Override
  public List<String> notes() {
    return List.of();
  }

  private boolean readLine() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      line = text.linesRead();
      try (JsonParser parser = JsonValue.FACTORY.createParser(Cells.trim(raw))) {
        if (parser.nextToken() == null) {
          continue;
        }
        items.read(parser);
        if (parser.nextToken() != null) {
          throw new BadRow(position(), Cells.quote(raw) + " has more than one JSON value");
        }
        return true;
      } catch (JsonProcessingException e) {
        throw new BadRow(position() + column(e), Cells.quote(raw) + " " + problem(e));
      }
    }
    return false;
  }

  private boolean readItem(JsonParser parser) throws IOException {
    try {
      while (true) {
        text.startRow(linesBefore + parser.currentLocation().getLineNr());
        JsonToken token = parser.nextToken();
        if (token == null) {
          return false;
        }
        if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
          inArray = !inArray;
          continue;
        }
        item++;
        line = linesBefore + parser.currentTokenLocation().getLineNr();
        items.read(parser);
        return true;
      }
    } catch (JsonProcessingException e) {
      throw new IOException(
          "line %d%s: the text %s (--format chooses another format)"
              .formatted(linesBefore + parser.currentLocation().getLineNr(), column(e), problem(e)),
          e);
    }
  }

  private static String column(JsonProcessingException e) {
    return e.getLocation() == null ? "" : ", column " + e.getLocation().getColumnNr();
  }

  /** Jackson's words, without its advice to programmers. */
  private static String problem(JsonProcessingException e) {
    String message = e.getOriginalMessage();
    if (e instanceof StreamConstraintsException && message.contains("nesting")) {
      return "is nested deeper than the limit of " + JsonValue.MAX_DEPTH;
    }
    return "is not valid JSON: "
        + message.replaceFirst("(?s)(: enable `| \\(start marker| \\(for |, from `).*", "");
  }
}
