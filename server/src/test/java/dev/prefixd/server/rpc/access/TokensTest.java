package dev.prefixd.server.rpc.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TokensTest {
  private static final String ONE = "secret-0123456789";
  private static final String TWO = "secret#with/+odd=";

  @TempDir Path folder;

  private Renewable<AccessTokens> load(String text) throws IOException {
    Path file = write(text);
    return new Renewable<>(List.of(file), texts -> AccessTokens.parse(file, texts.get(0)));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("tokens"), text);
  }

  @Test
  void readsRolesIndexesAndCommentsAsAnyEditorWritesThem() throws IOException {
    AccessTokens tokens =
        load("\ufeff# zespół ą Å 久\r\n\r\n"
                + ONE
                + "\tadmin # Å is ours\r\n  "
                + TWO
                + " read a, b-2")
            .get();

    assertThat(tokens.find(ONE)).isEqualTo(new Grant(Role.ADMIN, Set.of(), List.of(), 0));
    assertThat(tokens.find(TWO)).isEqualTo(new Grant(Role.READ, Set.of("a", "b-2"), List.of(), 0));
    for (String near : List.of("", ONE + "0", ONE.substring(1), "Secret-0123456789")) {
      assertThat(tokens.find(near)).isNull();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          secret-abcdefghijk              | expected TOKEN ROLE
          secret read                     | at least 16
          read secret-abcdefghijk         | at least 16
          secret-abcdefghijké read        | printable ASCII
          secret-abcdefghijk secret-role  | read, write or admin
          secret-abcdefghijk read a tags=secret       | only the suggest role
          secret-abcdefghijk suggest a secret=1       | the options are
          secret-abcdefghijk suggest tags=            | a tag is 1 to 256 bytes
          secret-abcdefghijk suggest tags=secret%     | a tag is 1 to 256 bytes
          secret-abcdefghijk suggest tags=secret%ff   | a tag is 1 to 256 bytes
          secret-abcdefghijk suggest tags=a tags=b    | repeated
          secret-abcdefghijk suggest tags=a secret    | separated by commas
          secret-abcdefghijk suggest rate=0           | from 1 to
          secret-abcdefghijk suggest rate=secret      | from 1 to
          secret-abcdefghijk read a b     | separated by commas
          secret-abcdefghijk read ,       | separated by commas
          secret-abcdefghijk read secret! | separated by commas
          secret-0123456789 write         | also on line 1
          """)
  void namesTheBadLineWithoutQuotingIt(String line, String cause) {
    assertThatIOException()
        .isThrownBy(() -> load(ONE + " read\n" + line))
        .withMessageContainingAll("tokens, line 2: ", cause)
        .withMessageNotContaining("secret");
  }

  @Test
  void refusesToStartWithoutAToken() throws IOException {
    Path file = write("# none yet\n");
    assertThatIOException()
        .isThrownBy(() -> AccessControl.withTokens(file))
        .withMessageContaining("holds no token");
  }

  @Test
  void aHalfWrittenLineGrantsNothing() throws IOException {
    Renewable<AccessTokens> tokens = load(ONE + " read");

    write(TWO + " admin");
    tokens.poll();
    assertThat(tokens.get().find(TWO)).isNull();

    write(TWO + " admin shop");
    tokens.poll();
    tokens.poll();
    assertThat(tokens.get().find(TWO))
        .isEqualTo(new Grant(Role.ADMIN, Set.of("shop"), List.of(), 0));
    assertThat(tokens.get().find(ONE)).isNull();
  }

  @Test
  void aBrokenOrMissingFileKeepsTheLastGoodTokens() throws IOException {
    Renewable<AccessTokens> tokens = load(ONE + " read");

    Path file = write(ONE + " raed");
    tokens.poll();
    tokens.poll();
    Files.delete(file);
    tokens.poll();
    tokens.poll();

    assertThat(tokens.get().find(ONE)).isEqualTo(new Grant(Role.READ, Set.of(), List.of(), 0));
  }
}
