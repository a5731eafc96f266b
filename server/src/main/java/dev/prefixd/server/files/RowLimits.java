package dev.prefixd.server.files;

import com.google.common.base.Utf8;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import java.util.List;

/** Applies the server's limits on an entry here, where a fault still has a line and a column. */
final class RowLimits {
  private static final int TERM_BYTES = 4096;
  private static final int LABEL_BYTES = 256;
  private static final int PAYLOAD_BYTES = 65_536;
  private static final int LIST_ITEMS = 64;
  private static final int SUBSTRINGS_CODE_POINTS = 256;

  private final Rows rows;
  private final boolean substrings;

  RowLimits(Rows rows, IndexOptions target) {
    this.rows = rows;
    this.substrings = target.infix() == Infix.SUBSTRINGS;
  }

  void check(Row row) throws BadRow {
    String term = row.term();
    checkRequired(Field.TERM, term, TERM_BYTES);
    if (substrings && term.codePointCount(0, term.length()) > SUBSTRINGS_CODE_POINTS) {
      throw tooBig(
          Field.TERM,
          term,
          term.codePointCount(0, term.length()) + " code points",
          SUBSTRINGS_CODE_POINTS + " in an index of substrings");
    }
    checkText(Field.ID, row.id(), LABEL_BYTES);
    if (row.payload().size() > PAYLOAD_BYTES) {
      throw tooBig(
          Field.PAYLOAD,
          row.payload().toStringUtf8(),
          row.payload().size() + " bytes",
          PAYLOAD_BYTES);
    }
    checkList(Field.TAGS, row.tags(), LABEL_BYTES);
    checkList(Field.ALIASES, row.aliases(), TERM_BYTES);
  }

  private void checkList(Field field, List<String> items, int maxBytes) throws BadRow {
    if (items.size() > LIST_ITEMS) {
      throw tooBig(field, String.join(", ", items), items.size() + " items", LIST_ITEMS);
    }
    for (int i = 0; i < items.size(); i++) {
      checkRequired(field, items.get(i), maxBytes);
    }
  }

  private void checkRequired(Field field, String text, int maxBytes) throws BadRow {
    if (text.isEmpty()) {
      throw bad(field, text, "is empty, which no term, tag or alias may be");
    }
    checkText(field, text, maxBytes);
  }

  private void checkText(Field field, String text, int maxBytes) throws BadRow {
    int bytes;
    try {
      bytes = Utf8.encodedLength(text);
    } catch (IllegalArgumentException e) {
      throw bad(field, text, "has half of a surrogate pair, which is not Unicode text");
    }
    if (bytes > maxBytes) {
      throw tooBig(field, text, bytes + " bytes", maxBytes);
    }
  }

  private BadRow tooBig(Field field, String value, String size, Object limit) {
    return bad(field, value, "has " + size + "; the limit is " + limit);
  }

  private BadRow bad(Field field, String value, String problem) {
    return new BadRow(rows.position(), rows.columns().nameOf(field), value, problem);
  }
}
