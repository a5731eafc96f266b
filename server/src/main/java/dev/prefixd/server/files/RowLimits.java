package dev.prefixd.server.files;

import com.google.common.base.Utf8;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Limits;
import java.util.List;

/** Applies the server's limits on an entry here, where a fault still has a line and a column. */
final class RowLimits {
  private final Rows rows;
  private final boolean substrings;

  RowLimits(Rows rows, IndexOptions target) {
    this.rows = rows;
    this.substrings = target.infix() == Infix.SUBSTRINGS;
  }

  void check(Row row) throws BadRow {
    String term = row.term();
    checkRequired(Field.TERM, term, Limits.MAX_TERM_BYTES);
    if (substrings && term.codePointCount(0, term.length()) > Limits.MAX_SUBSTRINGS_CODE_POINTS) {
      throw tooBig(
          Field.TERM,
          term,
          term.codePointCount(0, term.length()) + " code points",
          Limits.MAX_SUBSTRINGS_CODE_POINTS + " in an index of substrings");
    }
    checkText(Field.ID, row.id(), Limits.MAX_ID_BYTES);
    if (row.payload().size() > Limits.MAX_PAYLOAD_BYTES) {
      throw tooBig(
          Field.PAYLOAD,
          row.payload().toStringUtf8(),
          row.payload().size() + " bytes",
          Limits.MAX_PAYLOAD_BYTES);
    }
    checkList(Field.TAGS, row.tags(), Limits.MAX_TAGS, Limits.MAX_TAG_BYTES);
    int bytes = checkList(Field.ALIASES, row.aliases(), Limits.MAX_ALIASES, Limits.MAX_TERM_BYTES);
    if (bytes > Limits.MAX_ALIASES_BYTES) {
      throw tooBig(
          Field.ALIASES, row.aliases().get(0), bytes + " bytes in all", Limits.MAX_ALIASES_BYTES);
    }
  }

  /** Each check returns the size of its text in bytes. */
  private int checkList(Field field, List<String> items, int maxItems, int maxBytes) throws BadRow {
    if (items.size() > maxItems) {
      throw tooBig(field, String.join(", ", items), items.size() + " items", maxItems);
    }
    int bytes = 0;
    for (int i = 0; i < items.size(); i++) {
      bytes += checkRequired(field, items.get(i), maxBytes);
    }
    return bytes;
  }

  private int checkRequired(Field field, String text, int maxBytes) throws BadRow {
    if (text.isEmpty()) {
      throw bad(field, text, "is empty, which no term, tag or alias may be");
    }
    return checkText(field, text, maxBytes);
  }

  private int checkText(Field field, String text, int maxBytes) throws BadRow {
    int bytes;
    try {
      bytes = Utf8.encodedLength(text);
    } catch (IllegalArgumentException e) {
      throw bad(field, text, "has half of a surrogate pair, which is not Unicode text");
    }
    if (bytes > maxBytes) {
      throw tooBig(field, text, bytes + " bytes", maxBytes);
    }
    return bytes;
  }

  private BadRow tooBig(Field field, String value, String size, Object limit) {
    return bad(field, value, "has " + size + "; the limit is " + limit);
  }

  private BadRow bad(Field field, String value, String problem) {
    return new BadRow(rows.position(), rows.columns().nameOf(field), value, problem);
  }
}
