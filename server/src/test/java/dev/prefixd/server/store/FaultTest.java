package dev.prefixd.server.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Fails each file operation of a {@link History} in turn, and recovers what is left. */
@ExtendWith(StoreLog.class)
class FaultTest {
  private static final int TEARS = Integer.getInteger("fault.tears", 2);
  private static final SimulatedFolder SOUND = new SimulatedFolder();
  private static final History WHOLE = History.play(SOUND);
  private static final int OPERATIONS = SOUND.operations();

  private interface Scenario {
    void run(int n, Random random) throws IOException;
  }

  private static void forEveryOperation(Scenario scenario) {
    for (int n = 0; n <= OPERATIONS; n++) {
      try {
        scenario.run(n, new Random(n));
      } catch (IOException | RuntimeException | AssertionError e) {
        throw new AssertionError("with a fault at operation " + n + " of " + OPERATIONS, e);
      }
    }
  }

  @Test
  void withoutFaultsEveryWriteIsAnswered() throws IOException {
    assertThat(OPERATIONS).isGreaterThan(100);
    assertThat(WHOLE.isCertain()).isTrue();
    assertThat(WHOLE.refusals()).isZero();
    WHOLE.checkRecovery(SOUND.afterPowerCut());
  }

  @Test
  void powerCutAtEveryOperation() {
    forEveryOperation(
        (n, random) -> {
          SimulatedFolder folder = new SimulatedFolder().failFrom(n);
          checkEveryEnding(History.play(folder), folder, random);
        });
  }

  @Test
  void oneErrorAtEveryOperation() {
    forEveryOperation(
        (n, random) -> {
          SimulatedFolder folder = new SimulatedFolder().failOnly(n);
          checkEveryEnding(History.play(folder), folder, random);
        });
  }

  private static void checkEveryEnding(History history, SimulatedFolder folder, Random random)
      throws IOException {
    history.checkRecovery(folder.afterPowerCut());
    for (int i = 0; i < TEARS; i++) {
      history.checkRecovery(folder.afterTearingPowerCut(random));
    }
    // Only the process died, so unsynced bytes are still to be seen.
    history.checkRecovery(folder.heal());
  }

  @Test
  void secondPowerCutAtEveryOperationOfRecovery() {
    forEveryOperation(
        (n, random) -> {
          SimulatedFolder first = new SimulatedFolder().failFrom(n);
          History history = History.play(first);
          Map<String, byte[]> torn = first.afterTearingPowerCut(random).files();
          SimulatedFolder undisturbed = new SimulatedFolder(torn);
          Model expected = new SteppedLog(undisturbed, SteppedLog.EAGER).contents();
          for (int m = 0; m < undisturbed.operations(); m++) {
            SimulatedFolder second = new SimulatedFolder(torn).failFrom(m);
            recoverOrFail(second, expected);
            assertThat(SteppedLog.recover(second.afterTearingPowerCut(random)))
                .as("after a second cut at operation %d", m)
                .isEqualTo(expected);
          }
          history.checkRecovery(undisturbed);
        });
  }

  private static void recoverOrFail(SimulatedFolder folder, Model expected) {
    try {
      assertThat(new SteppedLog(folder, SteppedLog.EAGER).contents()).isEqualTo(expected);
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("Input/output error");
    }
  }

  @Test
  void diskOfEverySizeRefusesWritesAndLosesNone() throws IOException {
    int refusals = 1;
    int sizes = 0;
    for (int room = 128; refusals > 0; room += 41, sizes++) {
      SimulatedFolder folder = new SimulatedFolder().leaveRoom(room);
      History history = History.play(folder);
      assertThat(history.isCertain()).as("with room for %d bytes", room).isTrue();
      history.checkRecovery(folder.afterTearingPowerCut(new Random(room)));
      refusals = history.refusals();
    }
    assertThat(sizes).isGreaterThan(20);
  }
}
