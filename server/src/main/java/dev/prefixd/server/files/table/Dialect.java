package dev.prefixd.server.files.table;

/** How a table separates its cells, and whether double quotes wrap them or are plain text. */
public record Dialect(char separator, boolean quotes) {
  public String describe() {
    String kind =
        switch (separator) {
          case '\t' -> "TSV";
          case ',' -> "CSV";
          default -> "CSV separated by '" + separator + "'";
        };
    return quotes ? kind : kind + ", quotes read as text";
  }
}
