package dev.prefixd.server.files.json;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.prefixd.server.files.Reading;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.EntryField;
import dev.prefixd.server.model.Entry;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** JSON whose rows, or whose fields, lie inside something else. */
class NestedJsonTest {
  private static final String ROWS = "[{'name':'kiwi','count':5},{'name':'name','count':3}]";
  private static final List<Entry> ENTRIES = List.of(Entry.of("kiwi", 5), Entry.of("name", 3));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'data':ROWS}",
        "{'name':'Fruit','items':ROWS}",
        "{'items':ROWS,'name':'Fruit','count':2}",
        "{\n 'title': 'Fruit',\n 'result': {\n  'rows': ROWS\n }\n}\n",
        "{'meta':{'page':1,'of':1},'errors':[],'links':[{'href':'x'}],'categories':ROWS}",
        "{'name':'Fruit','pairs':[['kiwi',5],['name',3]]}",
        "{'kiwi':5,'name':3}",
        "{'kiwi':'5','name':'3'}",
        "{'language':'en','counts':{'kiwi':5,'name':3}}",
        "{'kiwi':{'count':5},'name':{'count':3}}",
        "{'K':{'name':'kiwi','count':5},'N':{'name':'name','count':3}}",
        "[{'text':'kiwi','value':5},{'text':'name','value':3}]",
        "[{'fruit':'kiwi','value':5},{'fruit':'name','value':3,'note':'x'}]",
        "{'type':'FeatureCollection','name':'Fruit','bbox':[0,1,2,3],"
            + "'crs':{'type':'name','properties':{'name':'urn'}},'features':["
            + "{'type':'Feature','geometry':{'coordinates':[[1,2]]},"
            + "'properties':{'NAME':'kiwi','pop':5}},"
            + "{'type':'Feature','geometry':null,'properties':{'NAME':'name','pop':3}}]}",
        "{'took':1,'_shards':{'total':1},'hits':{'total':{'value':2,'relation':'eq'},'hits':["
            + "{'_score':1.0,'_source':{'title':'kiwi','views':5}},"
            + "{'_score':1.0,'_source':{'title':'name','views':3}}]}}"
      })
  void theRowsAreFoundWhereverTheyLie(String json) throws IOException {
    for (String name : List.of("a.json", "standard input")) {
      assertThat(read(name, json).entries()).as(name).isEqualTo(ENTRIES);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'term':'007','weight':3}",
        "{'term':'007','weight':3,'tags':['a'],'aliases':['b'],'payload':{'c':[{'name':'d'}]}}",
        "{'name':'007','count':3}",
        "{'name':'007','count':3,'country':'UK','born':1920}",
        "{'name':'007','count':3,'tags':['spy']}",
        "{'type':'Feature','properties':{'name':'007','pop':3},'geometry':null}",
        "{'input':['007','Bond'],'weight':3}",
        "{'suggest':{'input':['007','Bond'],'weight':3}}"
      })
  void aLoneRowStaysARow(String json) throws IOException {
    assertThat(read("standard input", json).entries())
        .singleElement()
        .returns("007", Entry::term)
        .returns(3.0, Entry::weight);
  }

  @Test
  void severalCandidatesAreRefusedAndTheFlagChooses() throws IOException {
    String json = "{'fruit':ROWS,'nuts':[{'name':'pecan'}]}";
    read("a.json", json).isRefused("\"fruit\", \"nuts\"", "--rows");
    assertThat(read("a.json", json).with(r -> r.rows = "fruit").entries()).isEqualTo(ENTRIES);
    assertThat(read("a.json", json).with(r -> r.rows = "*").terms())
        .containsExactly("kiwi", "name", "pecan");
    read("a.json", json).with(r -> r.rows = "roots").isRefused("--rows \"roots\"");
    read("a.json", "{'authors':[{'name':'x'}],'words':['a','b']}").isRefused("--rows");
    read("a.json", "{'en':{'items':ROWS},'fr':{'items':ROWS}}").isRefused("\"en.items\"", "--rows");
    read("a.csv", "a,1").with(r -> r.rows = "data").isRefused("--rows", "JSON");
  }

  @Test
  void aPathGoesThroughArraysAndThroughEveryPageOfADump() throws IOException {
    String page = "{'groups':[{'a.b':[{'name':'x'}]},{'a.b':[{'name':'y'}]}]}\n";
    assertThat(read("a.jsonl", page + page).with(r -> r.rows = "groups.a.b").terms())
        .containsExactly("x", "y", "x", "y");
  }

  @Test
  void anObjectThatMayBeARowOrHoldThemIsRefused() throws IOException {
    String json = "{'name':'Shirt','sizes':['S','M']}";
    read("a.json", json).isRefused("--rows none", "--rows sizes");
    assertThat(read("a.json", json).with(r -> r.rows = "none").terms()).containsExactly("Shirt");
    assertThat(read("a.json", json).with(r -> r.rows = "sizes").terms()).containsExactly("S", "M");
    assertThat(read("a.jsonl", json).terms()).containsExactly("Shirt");
    read("a.json", "{'name':'Fruit','items':[]}").isRefused("--rows items");
    read("a.json", "{'name':'Nom','yes':'Oui','no':'Non'}").isRefused("--rows .");
  }

  @Test
  void aMapToTextNeedsTheUserToSayWhichSideIsTheTerm() throws IOException {
    String json = "{'NO':'Norway','PE':'Peru'}";
    read("a.json", json).isRefused("--term key", "--term value");
    assertThat(
            read("a.json", json)
                .column(EntryField.TERM, "value")
                .column(EntryField.ID, "key")
                .entries())
        .map(entry -> entry.id() + "=" + entry.term())
        .containsExactly("NO=Norway", "PE=Peru");
    read("a.json", "{'a':{'text':'one'},'b':{'text':'two'}}").isRefused("--term key", "text");
  }

  @Test
  void aWrapperMayBeLargerThanARowAndSoMayWhatIsSkipped() throws IOException {
    String shape = "[1.5,2.5],".repeat(FileText.MAX_ROW_CHARS / 9);
    String json = "{'features':[{'shape':[" + shape + "0],'name':'é'},{'name':'b'}],'name':'All'}";
    assertThat(read("standard input", json).terms()).containsExactly("é", "b");
  }

  @Test
  void aWrapperThatIsCutShortIsNeverAccepted() {
    String json = "{'name':'Fruit','items':ROWS}".replace("ROWS", ROWS);
    for (int length = 1; length < json.length(); length++) {
      read("a.json", json.substring(0, length))
          .with(r -> r.skipBadRows = true)
          .isRefused("not valid JSON");
    }
  }

  @Test
  void columnFlagsTakeDottedPaths() throws IOException {
    String json =
        "[{'name':{'common':'Peru','other':['Perú']},'stats':{'n':{'all':34}},"
            + "'tags':[{'code':'es'},{'code':'qu'}]}]";
    read("a.json", json).isRefused("--term name.KEY");
    assertThat(
            read("a.json", json)
                .column(EntryField.TERM, "name.common")
                .column(EntryField.ALIASES, "name.other")
                .column(EntryField.WEIGHT, "stats.n.all")
                .column(EntryField.TAGS, "tags.code")
                .column(EntryField.PAYLOAD, "stats")
                .entries())
        .containsExactly(
            new Entry(
                "Peru",
                "",
                34,
                ByteString.copyFromUtf8("{\"n\":{\"all\":34}}"),
                List.of("es", "qu"),
                List.of("Perú")));
  }

  @Test
  void anEnvelopeIsIgnoredBesideATermOfTheItemsOwn() throws IOException {
    assertThat(read("a.json", "[{'properties':{'name':'x','count':9},'name':'a'}]").entries())
        .containsExactly(Entry.of("a", 0));
    assertThat(
            read("a.json", "[{'properties':{'ADMIN':'a'}}]")
                .column(EntryField.TERM, "admin")
                .terms())
        .containsExactly("a");
  }

  @Test
  void arraysAreRowsWhoseColumnsHaveNumbers() throws IOException {
    assertThat(
            read("a.json", "[[7,'a',2]]")
                .column(EntryField.TERM, "2")
                .column(EntryField.WEIGHT, "3")
                .entries())
        .containsExactly(Entry.of("a", 2));
  }

  @Test
  void aWeightColumnIsAdvisedOnlyIfTheCompletionsBringNone() throws IOException {
    String weighted = "{'suggest':{'input':'Dawn','weight':9},'year':1999}\n".repeat(2);
    String bare = "{'suggest':{'input':'Dawn'},'year':1999}\n".repeat(2);

    assertThat(read("a.jsonl", weighted).summary()).doesNotContain("--weight");
    assertThat(read("a.jsonl", bare).summary()).contains("--weight");
  }

  @Test
  void elasticsearchCompletionsAreReadAsTheyAre() throws IOException {
    String bulk =
        """
        {'index':{'_index':'songs','_id':'7'}}
        {'suggest':{'input':['Red Sky','The Owls'],'weight':34,'contexts':{'kind':['rock']}}}
        {'create':{}}
        {'suggest':[{'input':'Dawn','weight':'9'},{'input':'Dusk','weight':3}]}
        {'index':{}}
        {'suggest':['Noon','Midday']}
        {'index':{}}
        {'suggest':'Night'}
        """;
    assertThat(read("a.ndjson", bulk).entries())
        .containsExactly(
            new Entry("Red Sky", "7", 34, ByteString.EMPTY, List.of("rock"), List.of("The Owls")),
            Entry.of("Dawn", 9),
            Entry.of("Dusk", 3),
            new Entry("Noon", "", 0, ByteString.EMPTY, List.of(), List.of("Midday")),
            Entry.of("Night", 0));
    String titled = "{'title':'T','ac':{'input':['a','b'],'weight':2}}\n".repeat(2);
    assertThat(read("a.jsonl", titled).terms()).containsOnly("T");
    assertThat(read("a.jsonl", titled).column(EntryField.TERM, "ac").weights()).containsOnly(2.0);
  }

  private static Reading read(String name, String json) {
    return Reading.of(name, json.replace("ROWS", ROWS).replace('\'', '"'));
  }
}
