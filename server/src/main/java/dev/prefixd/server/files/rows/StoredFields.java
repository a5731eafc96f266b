package dev.prefixd.server.files.rows;

import dev.prefixd.server.model.EntryRules;
import java.io.IOException;
import java.util.Map;

/**
 * Which columns become an entry's named fields.
 *
 * @param columns for the name of each field, its heading, number from 1 or JSON path
 * @param rest whether every column that nothing else uses is one too
 */
public record StoredFields(Map<String, String> columns, boolean rest) {
  public static final StoredFields NONE = new StoredFields(Map.of(), false);

  /** The name of a field that is called after its column: "Price (EUR)" becomes "Price_EUR". */
  public static String nameFor(String column) throws IOException {
    String name = column.replaceAll("[^\\p{L}\\p{M}\\p{N}_.-]+", " ").strip().replace(' ', '_');
    if (!EntryRules.isFieldName(name)) {
      throw new IOException(
          "%s cannot name a field, which takes [A-Za-z0-9_.-]{1,64}; write NAME=COLUMN"
              .formatted(CellText.quote(column)));
    }
    return name;
  }
}
