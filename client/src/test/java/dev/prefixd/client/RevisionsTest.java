package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.prefixd.v1.AutocompleteRequest;
import dev.prefixd.v1.CountRequest;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class RevisionsTest {
  @RegisterExtension final FakeNode node = new FakeNode();

  @Test
  void readsAskForTheNewestRevisionWrittenOrRead() {
    Index index = node.index();
    node.revision = 5;
    index.put("a", 1);
    node.revision = 6;
    index.count("");
    node.revision = 9;
    index.suggest("a");
    index.count("");

    assertThat(node.received(AutocompleteRequest.class).get(0).getQuery().getMinRevision())
        .isEqualTo(6);
    assertThat(node.received(CountRequest.class))
        .extracting(CountRequest::getMinRevision)
        .startsWith(5L)
        .endsWith(9L);
  }

  @Test
  void aServerThatRestartedEmptyIsNamedAsTheCause() {
    PrefixClient client = clientOfAServerThatRestarted();
    Index hasty = client.defaultIndex().withTimeout(Duration.ofMillis(100));

    for (Runnable read : List.<Runnable>of(() -> hasty.count(""), () -> hasty.suggest("a"))) {
      eventually(
          () ->
              assertThatThrownBy(read::run)
                  .isInstanceOf(PrefixException.ServerBehind.class)
                  .hasMessageContainingAll("at revision 2", "has seen 57", "resetRevision"));
    }

    client.resetRevision();
    assertThat(client.defaultIndex().count("")).isEqualTo(7);
    assertThat(client.revision()).isEqualTo(2);
  }

  @Test
  void aWriteProvesTheRestartAndFreesReadsThatWait() {
    PrefixClient client = clientOfAServerThatRestarted();
    Index index = client.defaultIndex();
    var count = index.countAsync("");
    var suggestions = index.suggestAsync("a");

    index.put("a", 1);

    assertThat(client.revision()).isEqualTo(2);
    assertThat(count.join()).isEqualTo(7);
    assertThat(suggestions.join()).hasSize(1);
  }

  @Test
  void writesThatAnswerOutOfOrderNeverLowerTheRevision() {
    Revisions revisions = new Revisions(true);
    revisions.wrote(57, 0);
    revisions.wrote(56, 0);
    assertThat(revisions.newest()).isEqualTo(57);

    revisions.wrote(2, 57);
    revisions.wrote(1, 57);
    assertThat(revisions.newest()).isEqualTo(2);
  }

  @Test
  void trackingCanBeTurnedOff() {
    PrefixClient client = node.own(node.builder().trackRevisions(false));
    node.revision = 57;
    client.defaultIndex().put("a", 1);
    node.revision = 2;

    assertThat(client.defaultIndex().count("")).isEqualTo(7);
  }

  private PrefixClient clientOfAServerThatRestarted() {
    PrefixClient client = node.own(node.builder().patience(Duration.ofMillis(300)));
    node.revision = 57;
    client.defaultIndex().put("a", 1);
    node.revision = 2;
    return client;
  }
}
