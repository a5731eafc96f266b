package dev.prefixd.server.cli.common;

import dev.prefixd.server.cli.shell.CommandFailure;
import dev.prefixd.server.files.rows.StoredFields;
import dev.prefixd.server.model.EntryRules;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads the items of {@code --fields} and {@code --search-fields}: COLUMN, or NAME=COLUMN. */
final class FieldNames {
  private FieldNames() {}

  /** Returns the column of each name. */
  static Map<String, String> parse(List<String> items) {
    Map<String, String> columns = new LinkedHashMap<>();
    for (String item : items) {
      String[] parts = item.strip().split("=", 2);
      boolean named = parts.length == 2 && EntryRules.isFieldName(parts[0]);
      String column = named ? parts[1] : item.strip();
      String name = named ? parts[0] : nameFor(column);
      String earlier = columns.put(name, column);
      if (earlier != null && !earlier.equals(column)) {
        throw CommandFailure.usage(
            "two columns would be the field " + name + "; name one with NAME=COLUMN");
      }
    }
    return columns;
  }

  private static String nameFor(String column) {
    try {
      return StoredFields.nameFor(column);
    } catch (IOException e) {
      throw CommandFailure.usage(ErrorReport.describe(e));
    }
  }
}
