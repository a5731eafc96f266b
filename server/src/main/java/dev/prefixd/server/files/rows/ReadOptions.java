package dev.prefixd.server.files.rows;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file. Whatever is null or absent is found from the file.
 *
 * @param rows where in a JSON document the rows are; see {@code JsonWalk}
 * @param comments what starts a comment line; empty if nothing does
 * @param columns for each field its headings, column numbers from 1, or {@code none}. Those of
 *     {@link EntryField#FIELDS} are the ones that {@code fields} names.
 */
public record ReadOptions(
    @Nullable FileFormat format,
    @Nullable Charset encoding,
    @Nullable Character separator,
    @Nullable Decimal decimal,
    @Nullable Thousands thousands,
    @Nullable String rows,
    @Nullable String sheet,
    @Nullable String comments,
    @Nullable Boolean header,
    @Nullable Boolean quotes,
    @Nullable String listSeparator,
    int skipLines,
    boolean skipBadRows,
    Map<EntryField, List<String>> columns,
    StoredFields fields) {}
