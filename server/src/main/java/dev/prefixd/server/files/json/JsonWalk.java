package dev.prefixd.server.files.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.CellText;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Moves a parser from one item of a JSON document to the next. The items are the elements of the
 * array, or the members of the object, that a path names.
 *
 * <p>A path is keys with dots between them. "*" is any key, an array on the way stands for each of
 * its elements, and "." is the document itself. With the path "none" each value of the document is
 * an item, unless it is an array, whose elements are.
 */
public final class JsonWalk {
  static final String DOCUMENT = ".";
  public static final String NO_PATH = "none";

  /** An open array or object, and what remains of the path below it. */
  private record Level(boolean isObject, String rest) {}

  private final JsonParser parser;
  private final FileText text;
  private final String path;
  private final long linesBefore;
  private final Deque<Level> open = new ArrayDeque<>();
  private boolean found;

  JsonWalk(FileText text, String path) throws IOException {
    this.parser = JsonValue.FACTORY.createParser(text);
    this.text = text;
    this.path = path;
    this.linesBefore = text.linesRead();
  }

  JsonParser parser() {
    return parser;
  }

  /** Stops at the first token of the next item. The caller consumes the item. */
  boolean next() throws IOException {
    while (true) {
      text.startRow(line());
      JsonToken token = parser.nextToken();
      if (token == null) {
        if (!found && !path.equals(NO_PATH)) {
          throw new IOException(
              "--rows " + CellText.quote(path) + " names no array or object in it");
        }
        return false;
      }
      Level parent = open.peek();
      if (token.isStructEnd()) {
        open.pop();
      } else if (token != JsonToken.FIELD_NAME) {
        if (parent == null
            ? path.equals(NO_PATH) && token != JsonToken.START_ARRAY
            : parent.rest.isEmpty()) {
          return true;
        }
        enterOrSkip(token, parent);
      }
    }
  }

  /** The current item's key, if it is a member of an object. */
  @Nullable String key() throws IOException {
    Level parent = open.peek();
    return parent != null && parent.isObject ? parser.currentName() : null;
  }

  boolean isInside() {
    return !open.isEmpty();
  }

  long line() {
    return linesBefore + Math.max(1, parser.currentTokenLocation().getLineNr());
  }

  private void enterOrSkip(JsonToken token, @Nullable Level parent) throws IOException {
    String rest;
    if (parent == null) {
      rest = path.equals(NO_PATH) || path.equals(DOCUMENT) ? "" : path;
    } else {
      rest = parent.isObject ? below(parent.rest, parser.currentName()) : parent.rest;
    }
    if (rest != null && token.isStructStart()) {
      found |= rest.isEmpty();
      open.push(new Level(token == JsonToken.START_OBJECT, rest));
    } else {
      JsonValue.skip(parser, text);
    }
  }

  /** Null if the path does not go through this key. A key may itself have dots. */
  private static @Nullable String below(String path, String key) {
    String step = path.equals("*") || path.startsWith("*.") ? "*" : key;
    if (path.equals(step)) {
      return "";
    }
    return path.startsWith(step + ".") ? path.substring(step.length() + 1) : null;
  }
}
