package dev.prefixd.server.store.format;

import static dev.prefixd.server.store.Samples.DEFAULT;
import static dev.prefixd.server.store.Samples.createIndex;
import static dev.prefixd.server.store.Samples.increment;
import static dev.prefixd.server.store.Samples.numbered;
import static dev.prefixd.server.store.Samples.put;
import static dev.prefixd.server.store.Samples.rich;

import com.google.common.primitives.Bytes;
import dev.prefixd.server.Fuzzer;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.blobs.HeapBlobStore;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.store.Backups;
import dev.prefixd.server.store.Samples;
import dev.prefixd.server.store.SimulatedFolder;
import dev.prefixd.server.store.SteppedLog;
import dev.prefixd.server.store.disk.Binary;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.SealedFile;
import dev.prefixd.server.store.disk.SealedOutput;
import dev.prefixd.server.store.disk.StoreException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Whatever a file holds, its reader returns or throws a {@link StoreException}. A fuzzer cannot
 * guess checksums, so most inputs are given correct ones, and reach the parsers behind them.
 */
public class ReadersFuzzTest {
  private static final String LOG_FILE = FileNames.logFile(1);
  private static final long SALT = 42;
  private static final List<Input> INPUTS = List.of(Input.values());
  private static final BaseRef.Resolver ANY_BASE = ref -> Base.empty(IndexOptions.DEFAULT);

  /** What the bytes after the first are taken for. */
  private enum Input {
    RAW_SEGMENT,
    FRAMES,
    CHECKPOINT_BODY,
    BACKUP_BODY,
    BASE_BODY
  }

  public static void fuzzerTestOneInput(byte[] data) throws IOException {
    if (data.length == 0) {
      return;
    }
    byte[] bytes = Arrays.copyOfRange(data, 1, data.length);
    try {
      switch (INPUTS.get(Math.floorMod(data[0], INPUTS.size()))) {
        case RAW_SEGMENT -> readLogFile(bytes);
        case FRAMES -> readLogFile(framed(ByteBuffer.wrap(bytes)));
        case CHECKPOINT_BODY ->
            CheckpointDecoder.read(sealed(FileKind.CHECKPOINT, bytes), 0, ANY_BASE);
        case BACKUP_BODY -> Backups.read(sealed(FileKind.BACKUP, bytes), new HeapBlobStore());
        case BASE_BODY -> readBase(bytes);
      }
    } catch (StoreException refused) {
      if (!refused.getMessage().startsWith("data")) {
        throw new AssertionError("the message does not name the file", refused);
      }
    }
  }

  private static void readLogFile(byte[] bytes) throws IOException {
    LogFileReader.read(
        new SimulatedFolder(Map.of(LOG_FILE, bytes)),
        1,
        ANY_BASE,
        (revision, write) -> {
          if (!(write.change() instanceof Change.Load)
              && !WriteCodec.decode(ByteBuffer.wrap(WriteCodec.encode(write))).equals(write)) {
            throw new AssertionError(write + " does not survive the codec");
          }
        });
  }

  /** Reads a byte of revision, a byte of length and a body, over and over. */
  private static byte[] framed(ByteBuffer in) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(new LogFileHeader(1, SALT, 1).toBytes());
    while (in.remaining() >= 2) {
      int revision = in.get();
      int length = Math.min(in.get(), in.remaining());
      byte[] body = new byte[Math.max(length, 0)];
      in.get(body);
      Frame frame = new Frame(revision, length, Binary.checksum(body, 0, body.length));
      out.writeBytes(frame.writeTo(new byte[Frame.BYTES], SALT, out.size()));
      out.writeBytes(body);
    }
    return out.toByteArray();
  }

  private static void readBase(byte[] body) throws IOException {
    String name = FileNames.base(1);
    Folder folder = new SimulatedFolder(Map.of(name, seal(FileKind.BASE, body)));
    FileBlob blob = new FileBlobStore(folder).open(name);
    blob.ref().open(blob);
  }

  private static SealedFile sealed(FileKind kind, byte[] body) throws IOException {
    return SealedFile.open(new SimulatedFolder(Map.of("file", seal(kind, body))), "file", kind);
  }

  private static byte[] seal(FileKind kind, byte[] body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    SealedOutput out = new SealedOutput(kind, 1, bytes);
    out.write(body);
    out.seal();
    return bytes.toByteArray();
  }

  @Test
  void readersSurviveFuzzing(@TempDir Path temp) throws Exception {
    Fuzzer.run(ReadersFuzzTest.class, temp, 15_000, seeds());
  }

  private static List<byte[]> seeds() throws IOException {
    List<Change> changes =
        new ArrayList<>(
            List.of(
                createIndex("words", Matching.EXACT, Infix.WORDS),
                new Change.Put("words", List.of(rich("new york"))),
                increment("words", "new york", "7"),
                increment("words", "new york", "7"),
                new Change.Delete(DEFAULT, List.of(new EntryKey("ant1", ""))),
                new Change.DeletePrefix(DEFAULT, "ant2", false),
                put(DEFAULT, "bee"),
                new Change.DeleteIndex("absent")));
    changes.addAll(Samples.recordChanges("r"));
    SimulatedFolder folder = new SimulatedFolder();
    SteppedLog log = new SteppedLog(folder, SteppedLog.LAZY);
    log.load(DEFAULT, false, numbered("ant", 4));
    byte[] frames = {};
    for (int i = 0; i < changes.size(); i++) {
      log.log().append(changes.get(i), "id" + i).handle((outcome, rejection) -> null).join();
      byte[] write = WriteCodec.encode(new Write(changes.get(i), "id", 0));
      frames = Bytes.concat(frames, new byte[] {(byte) (i + 1), (byte) write.length}, write);
    }
    byte next = (byte) (changes.size() + 1);
    List<byte[]> seeds = new ArrayList<>();
    seeds.add(seed(Input.RAW_SEGMENT, folder.files().get(LOG_FILE)));
    seeds.add(seed(Input.FRAMES, Bytes.concat(frames, new byte[] {next, 0, next, Frame.SEAL})));
    seeds.add(seed(Input.BACKUP_BODY, body(Samples.backupOf(log.log().catalog()))));
    log.log().close();
    seeds.add(seed(Input.CHECKPOINT_BODY, body(folder.files().get(FileNames.CHECKPOINT))));
    folder.list().stream()
        .filter(FileNames::isBase)
        .forEach(base -> seeds.add(seed(Input.BASE_BODY, body(folder.files().get(base)))));
    return seeds;
  }

  private static byte[] seed(Input input, byte[] bytes) {
    return Bytes.concat(new byte[] {(byte) INPUTS.indexOf(input)}, bytes);
  }

  private static byte[] body(byte[] file) {
    return Arrays.copyOfRange(file, FileKind.HEADER_BYTES, file.length - Integer.BYTES);
  }
}
