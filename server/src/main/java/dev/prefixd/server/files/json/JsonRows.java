package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.BadRow;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.FileRow;
import dev.prefixd.server.files.rows.FileRows;
import dev.prefixd.server.files.rows.ReadOptions;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a JSON file. JSON Lines is parsed a line at a time, so that a malformed line is only
 * a bad row; in a document, nothing after a syntax error can be trusted.
 */
public final class JsonRows implements FileRows {
  private final FileText text;
  private final String path;
  private final ReadOptions options;
  private final JsonItem item;
  private final JsonColumns columns;
  private final JsonFields fields;
  private final Queue<FileRow> ready = new ArrayDeque<>();

  /** Null for JSON Lines. */
  private final @Nullable JsonWalk document;

  private long line;
  private long items;
  private boolean inMap;

  /** The path is a {@link JsonWalk}'s, and takes precedence over {@code lines}. */
  public JsonRows(FileText text, boolean lines, String path, ReadOptions options)
      throws IOException {
    this.text = text;
    this.path = path;
    this.options = options;
    this.item = new JsonItem(text, options);
    this.columns = new JsonColumns(options);
    this.document = lines && path.equals(JsonWalk.NO_PATH) ? null : new JsonWalk(text, path);
    this.fields = new JsonFields(item, this, options);
  }

  static IOException syntaxError(JsonProcessingException e, long linesBefore) {
    JsonLocation at = e.getLocation();
    return new IOException(
        "line %d%s: the text %s (--format chooses another format)"
            .formatted(linesBefore + (at == null ? 1 : at.getLineNr()), column(e), problem(e)),
        e);
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    if (ready.isEmpty()) {
      if (document == null ? readLine() : readItem(document)) {
        columns.update(item.keys(), inMap, this);
        ready.addAll(fields.toRows());
      } else if (!item.keys().isEmpty()) {
        // Only the end shows that a chosen key is in no item.
        columns().requireChosen(options.columns());
      }
    }
    return ready.poll();
  }

  @Override
  public String position() {
    return "line " + line + (document != null && document.isInside() ? ", item " + items : "");
  }

  @Override
  public String format() {
    if (document == null) {
      return "JSON Lines";
    }
    boolean nested = !path.equals(JsonWalk.NO_PATH) && !path.equals(JsonWalk.DOCUMENT);
    return (inMap ? "JSON map" : "JSON") + (nested ? ", rows in " + CellText.quote(path) : "");
  }

  @Override
  public Columns columns() {
    return columns.current();
  }

  @Override
  public List<String> notes() {
    return fields.completionHadWeight() ? List.of() : columns().weightAdvice(options.columns());
  }

  private boolean readLine() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      line = text.linesRead();
      try (JsonParser parser = JsonValue.FACTORY.createParser(CellText.trim(raw))) {
        boolean isItem = parser.nextToken() != null && item.read(parser, null);
        if (parser.nextToken() != null) {
          throw new BadRow(position(), CellText.quote(raw) + " has more than one JSON value");
        }
        if (isItem) {
          return true;
        }
      } catch (JsonProcessingException e) {
        throw new BadRow(position() + column(e), CellText.quote(raw) + " " + problem(e));
      }
    }
    return false;
  }

  private boolean readItem(JsonWalk walk) throws IOException {
    try {
      while (walk.next()) {
        items++;
        line = walk.line();
        String key = walk.key();
        inMap = key != null;
        if (item.read(walk.parser(), key)) {
          return true;
        }
      }
      return false;
    } catch (JsonProcessingException e) {
      throw syntaxError(e, e.getLocation() == null ? walk.line() - 1 : text.linesRead());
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
