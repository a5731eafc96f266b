package dev.prefixd.server.cli.query;

import dev.prefixd.client.Highlight;
import dev.prefixd.client.Index;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.Results;
import dev.prefixd.client.Suggestion;
import dev.prefixd.server.cli.common.DataCommand;
import dev.prefixd.server.cli.common.Entries;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "suggest",
    description = "Show the best completions of a text.",
    footer = {
      "  prefixd suggest par",
      "  prefixd suggest --fuzzy --limit 3 sprnig",
      "  prefixd suggest --whole --max-edits 1 berlim",
      "  prefixd suggest --ranking start-first --boost FR=10 --not-tag US p",
      "  prefixd suggest --near 42.1,-72.6 springfield",
      "  prefixd suggest --any-tag FR --any-tag IT --json p"
    })
public final class SuggestCommand extends DataCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "TEXT",
      description = "What was typed. Default: nothing.")
  String text = "";

  @Mixin SuggestOptions options;

  @Override
  protected void run(PrefixClient client, Index index) {
    Results<Suggestion> suggestions = index.suggest(options.query(text));
    for (Suggestion suggestion : suggestions) {
      if (output.isJson()) {
        output.object(fields(suggestion));
      } else {
        Entries.print(suggestion.entry(), output);
      }
    }
    Entries.noteIfTruncated(suggestions, output);
  }

  /** Positions count code points, as the protocol's do. */
  private static Map<String, Object> fields(Suggestion suggestion) {
    Map<String, Object> fields = Entries.fields(suggestion.entry());
    String matched = suggestion.matchedText();
    fields.put("edits", suggestion.edits());
    suggestion.alias().ifPresent(alias -> fields.put("matched_alias", alias));
    fields.put("match_start", matched.codePointCount(0, suggestion.matchStart()));
    fields.put("match_end", matched.codePointCount(0, suggestion.matchEnd()));
    fields.put(
        "highlights", suggestion.highlights().stream().map(part -> fields(part, matched)).toList());
    // Only a relevance index has these.
    if (suggestion.score() != 0 || suggestion.missingWords() > 0) {
      fields.put("score", suggestion.score());
      fields.put("missing_words", suggestion.missingWords());
    }
    suggestion.distanceKm().ifPresent(km -> fields.put("distance_km", km));
    Map<String, String> texts = suggestion.entry().fields();
    Map<String, Object> inFields = new LinkedHashMap<>();
    suggestion
        .fieldHighlights()
        .forEach(
            (name, parts) ->
                inFields.put(
                    name,
                    parts.stream()
                        .map(part -> fields(part, texts.getOrDefault(name, "")))
                        .toList()));
    if (!inFields.isEmpty()) {
      fields.put("field_highlights", inFields);
    }
    return fields;
  }

  private static Map<String, Integer> fields(Highlight part, String text) {
    Map<String, Integer> fields = new LinkedHashMap<>();
    fields.put("start", text.codePointCount(0, part.start()));
    fields.put("end", text.codePointCount(0, part.end()));
    return fields;
  }
}
