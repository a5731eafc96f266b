package dev.prefixd.server.files.json;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'term':'a','weight':1.234}\n\n{'term':'1e5'}\n",
        "[{'term':'a','weight':1.234},{'term':1e5,'weight':null}]",
        "[\n  {'Name':'a', 'Count':1.234, 'x':{'term':[1]}},\n  {'Name':'1e5'},\n]\n",
        "{\n 'word': 'a',\n 'score': '1.2340'\n}\n{\n 'word': '1e5'\n}\n",
        "[['a',1.234],['1e5']]",
        "['a',1.234]\r\n['1e5',0]\r\n"
      })
  void everyLayoutGivesTheSameEntries(String json) throws IOException {
    for (String name : List.of("a.json", "a.jsonl", "standard input")) {
      assertThat(read(name, json).entries())
          .as(name)
          .containsExactly(Entry.of("a", 1.234), Entry.of("1e5", 0));
    }
  }

  @Test
  void anArrayOfStringsIsAWordList() throws IOException {
    assertThat(read("standard input", "['a', ' b ']").terms()).containsExactly("a", " b ");
    assertThat(read("standard input", "[]\n").terms()).isEmpty();
  }

  @Test
  void aStructuredPayloadKeepsItsNumbers() throws IOException {
    assertThat(read("a.jsonl", "{'term':'a','payload':{'p': [1.10, 1e400]}}").entries())
        .singleElement()
        .returns("{\"p\":[1.10,1e400]}", entry -> entry.payload().toStringUtf8());
  }

  @Test
  void aKeyMayFirstAppearLateButNotDisplaceAnother() throws IOException {
    assertThat(read("a.jsonl", "{'name':'a'}\n{'name':'b','count':2}").weights())
        .containsExactly(0.0, 2.0);
    read("a.jsonl", "{'name':'a'}\n{'name':'b','term':'c'}").isRefused("line 2", "--term");
    read("a.jsonl", "{'name':'a'}")
        .column(EntryField.WEIGHT, "size")
        .isRefused("--weight \"size\"");
    read("a.json", "[{'data':[{'name':'a'}]}]").isRefused("\"data\"", "--term", "--rows");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'term':'x'",
        "{'term':'x'} 1",
        "{'term':null}",
        "{'term':['x']}",
        "{'term':'\\ud800'}",
        "{'term':'x','term':'y'}",
        "{'term':'x','weight':true}",
        "{'term':'x','weight':1e999}",
        "{'term':'x','tags':[['y']]}",
        "{'term':'x','tags':['']}",
        "['x',1,2]",
        "{'term':'x','payload':'\\udc00'}",
        "{'term':'x','payload_base64':'*'}"
      })
  void aBadLineIsOnlyThatLine(String line) throws IOException {
    String json = "{'term':'a'}\n" + line + "\n{'term':'b'}\n";
    read("a.jsonl", json).isRefused("line 2");
    Reading skipping = read("a.jsonl", json).with(r -> r.skipBadRows = true);
    assertThat(skipping.terms()).containsExactly("a", "b");
    assertThat(skipping.skipped).hasSize(1);
  }

  @Test
  void anArrayThatIsCutShortIsNeverAccepted() {
    String json = "[{'term':'a','tags':['x']},{'term':'b','payload':{'c':1}}]";
    for (int length = 1; length < json.length(); length++) {
      read("a.json", json.substring(0, length))
          .with(r -> r.skipBadRows = true)
          .isRefused("not valid JSON");
    }
  }

  @Test
  void anArrayOnOneLineMayBeLongerThanARow() throws IOException {
    String item = "{'term':'" + "x".repeat(4000) + "'},";
    assertThat(read("a.json", "[" + item.repeat(1100) + "{'term':'z'}]").entries()).hasSize(1101);
  }

  private static Reading read(String name, String json) {
    return Reading.of(name, json.replace('\'', '"'));
  }
}
