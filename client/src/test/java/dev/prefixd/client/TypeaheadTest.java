package dev.prefixd.client;

import static dev.prefixd.client.FakeNode.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.v1.AutocompleteRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.RegisterExtension;

@Timeout(120)
class TypeaheadTest implements Typeahead.Listener {
  @RegisterExtension final FakeNode node = new FakeNode();
  private final List<String> delivered = new CopyOnWriteArrayList<>();

  @Override
  public void onSuggestions(String text, Results<Suggestion> suggestions) {
    delivered.add(text + "=" + suggestions.get(0).term());
  }

  @Override
  public void onError(String text, PrefixException failure) {
    delivered.add(failure.code().name());
  }

  /** With no executor in between, an answer is dealt with before the next on its stream. */
  private Index index() {
    return node.own(node.builder().callbackExecutor(Runnable::run)).defaultIndex();
  }

  @Test
  void anOlderAnswerIsNeverDeliveredAfterANewerOne() {
    node.onSuggest =
        (request, out) -> {
          if (!request.getQuery().getPrefix().equals("p")) {
            out.onNext(node.echo(request));
            out.onNext(node.echo(node.received(AutocompleteRequest.class).get(0)));
          }
        };
    Index index = index();
    Typeahead box = index.typeahead(this);

    box.update("p");
    box.update("pa");
    index.suggest("after both");

    assertThat(delivered).containsExactly("pa=pa");
    var requests = node.received(AutocompleteRequest.class);
    assertThat(requests.get(0).getInputId()).isNotEmpty().isEqualTo(requests.get(1).getInputId());
  }

  @Test
  void theLastUpdateIsAskedAgainIfTheServerSupersedesIt() {
    AtomicBoolean first = new AtomicBoolean(true);
    node.onSuggest =
        (request, out) ->
            out.onNext(
                first.getAndSet(false)
                    ? node.echo(request).toBuilder().setSuperseded(true).build()
                    : node.echo(request));

    index().typeahead(this).update("p");

    eventually(() -> assertThat(delivered).containsExactly("p=p"));
  }

  @Test
  void aSlowListenerSkipsToTheNewestAnswer() {
    CompletableFuture<Void> release = new CompletableFuture<>();
    Index index = node.index();
    Typeahead box =
        index.typeahead(
            (text, suggestions) -> {
              delivered.add(text);
              release.join();
            });
    box.update("p");
    eventually(() -> assertThat(delivered).hasSize(1));

    box.update("pa");
    box.update("par");
    index.suggest("after all three");
    release.complete(null);

    eventually(() -> assertThat(delivered).containsExactly("p", "par"));
  }

  @Test
  void anErrorLeavesTheBoxWorkingAndClosingStopsIt() {
    Index index = index();
    Typeahead box = index.typeahead(this);

    box.update("\ud83d");
    box.update("😀");
    eventually(() -> assertThat(delivered).containsExactly("INVALID_ARGUMENT", "😀=😀"));
    box.close();
    box.update("late");
    index.suggest("after it");

    assertThat(delivered).hasSize(2);
  }
}
