package dev.prefixd.bench.harness;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixd.bench.report.Target;
import dev.prefixd.bench.report.Unit;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import picocli.CommandLine.Command;

class BenchCommandTest {
  @TempDir Path root;

  private Race race;
  private final StringWriter errors = new StringWriter();

  private enum Runner implements Side {
    HARE,
    TORTOISE,
    CHEETAH;

    @Override
    public Contender contender() {
      return Contender.peer(name());
    }
  }

  @Command(name = "race")
  private static final class Race extends BenchCommand<Runner> {
    private Set<Runner> measured = Set.of();

    @Override
    protected List<Comparison<Runner>> table() {
      Target target = Target.atLeastTimes(1);
      return List.of(
          new Comparison<>("easy", "run", Unit.SECONDS, Runner.HARE, Runner.TORTOISE, target),
          new Comparison<>(
              "hard/uphill", "run", Unit.SECONDS, Runner.HARE, Runner.CHEETAH, target));
    }

    @Override
    protected Map<Runner, Double> measure(Set<Runner> sides, Run run) {
      measured = sides;
      return Map.of(Runner.HARE, 2.0, Runner.TORTOISE, 9.0, Runner.CHEETAH, 1.0);
    }
  }

  @BeforeEach
  void useAnEmptyCheckout() {
    System.setProperty("prefixd.root", root.toString());
  }

  @AfterEach
  void forgetIt() {
    System.clearProperty("prefixd.root");
  }

  @Test
  void aMissExitsWithOneAndIsSaved() {
    assertThat(execute()).isOne();
    assertThat(root.resolve("bench/results/race.json")).content().contains("hard/uphill");
    assertThat(root.resolve("bench/scratch")).isEmptyDirectory();
  }

  @Test
  void chosenRowsAloneAreMeasuredAndJudged() {
    assertThat(execute("--only", "easy")).isZero();
    assertThat(race.measured).containsExactly(Runner.HARE, Runner.TORTOISE);
    assertThat(execute("--only", "easy,hard")).isOne();
  }

  @Test
  void partialSmokeAndProfiledRunsSaveNothing() {
    execute("--only", "easy");
    execute("--quick");
    execute("--jvm-arg=-Xint");
    assertThat(root.resolve("bench/results")).doesNotExist();
  }

  @Test
  void chosenRowsAreSavedOnRequestBesideThoseSavedBefore() {
    execute("--only", "hard", "--save");
    execute("--only", "easy", "--save");
    assertThat(root.resolve("bench/results/race.json"))
        .content()
        .containsSubsequence("\"easy\"", "\"hard/uphill\"");
    assertThat(execute("--quick", "--save")).isEqualTo(2);
  }

  @Test
  void anUnknownRowIsAWrongCall() {
    assertThat(execute("--only", "eazy")).isEqualTo(2);
    assertThat(errors.toString()).contains("The rows are easy, hard");
  }

  @Test
  void sidesTakeTurnsAndWarmUpsDoNotCount() throws IOException {
    Iterator<Double> figures = List.of(99.0, 99.0, 1.0, 30.0, 50.0, 10.0, 2.0, 20.0).iterator();
    Map<String, Schedule.Turn> turns = new LinkedHashMap<>();
    turns.put("a", length -> figures.next());
    turns.put("b", length -> figures.next());
    assertThat(new Schedule(1, 3, Duration.ZERO).run(turns)).isEqualTo(Map.of("a", 2.0, "b", 20.0));
  }

  private int execute(String... args) {
    race = new Race();
    return new CommandLine(race)
        .setOut(new PrintWriter(new StringWriter()))
        .setErr(new PrintWriter(errors))
        .execute(args);
  }
}
