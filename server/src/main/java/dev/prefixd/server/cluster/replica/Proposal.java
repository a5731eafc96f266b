package dev.prefixd.server.cluster.replica;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import dev.prefixd.server.model.ValueCodec;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * What a node sends to the log: a command, and what tells a copy that was sent again from a new
 * one.
 *
 * @param session the revision of the proposal that opened the sender's session
 * @param sequence differs for each command of a process
 * @param floor the sender waits for no command with a lower sequence, so none may apply later
 */
public record Proposal(long session, long sequence, long floor, Command command) {
  /**
   * Format 2 adds entries that hold a group of proposals, two commands, the changes and options
   * whose {@code format()} is 2, and an offset in snapshots. Format 3 adds Loads that keep weights,
   * and the changes, options and entries whose {@code format()} is 3.
   */
  public static final int NEWEST_FORMAT = 3;

  // The first byte of an entry. The first release reads it as the format.
  private static final int SINGLE = 1;
  private static final int GROUP = 2;

  /** Comes before options of format 2, in the place of the name of a matching. */
  private static final String WITH_SYNONYMS = "2";

  /** Likewise for later options, which follow as a data folder stores them. */
  private static final String AS_STORED = "3";

  private static final int OPEN_SESSION = 1;
  private static final int APPLY = 2;
  private static final int ADD_PART = 3;
  private static final int COMMIT_WRITE = 4;
  private static final int PACK = 5;
  private static final int COMMIT_LOAD = 6;
  private static final int DISCARD = 7;
  private static final int RAISE_FORMAT = 8;
  private static final int PREPARE = 9;
  private static final int COMMIT_LOAD_KEEPING_WEIGHTS = 10;

  public byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(SINGLE);
      out.writeLong(session);
      out.writeLong(sequence);
      out.writeLong(floor);
      writeCommand(command, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void writeCommand(Command command, DataOutput out) throws IOException {
    if (command instanceof Command.OpenSession open) {
      out.writeByte(OPEN_SESSION);
      out.writeUTF(open.node());
      out.writeLong(open.process());
    } else if (command instanceof Command.Apply apply) {
      out.writeByte(APPLY);
      out.write(apply.write());
    } else if (command instanceof Command.AddPart part) {
      out.writeByte(ADD_PART);
      out.writeLong(part.upload());
      out.writeInt(part.number());
      out.write(part.bytes());
    } else if (command instanceof Command.CommitWrite commit) {
      out.writeByte(COMMIT_WRITE);
      out.writeLong(commit.upload());
    } else if (command instanceof Command.Pack pack) {
      out.writeByte(PACK);
      out.writeLong(pack.upload());
      writeOptions(pack.options(), out);
    } else if (command instanceof Command.CommitLoad commit) {
      out.writeByte(commit.keepWeights() ? COMMIT_LOAD_KEEPING_WEIGHTS : COMMIT_LOAD);
      out.writeLong(commit.upload());
      out.writeUTF(commit.index());
      out.writeBoolean(commit.replace());
    } else if (command instanceof Command.Discard discard) {
      out.writeByte(DISCARD);
      out.writeLong(discard.upload());
    } else if (command instanceof Command.Prepare prepare) {
      out.writeByte(PREPARE);
      writeCommand(prepare.commit(), out);
    } else {
      out.writeByte(RAISE_FORMAT);
      out.writeInt(((Command.RaiseFormat) command).format());
    }
  }

  /** Makes one entry of encoded proposals. A lone proposal is an entry as it is. */
  public static byte[] encodeEntry(List<byte[]> proposals) {
    if (proposals.size() == 1) {
      return proposals.get(0);
    }
    int length = 1 + proposals.stream().mapToInt(bytes -> Integer.BYTES + bytes.length).sum();
    ByteBuffer entry = ByteBuffer.allocate(length).put((byte) GROUP);
    proposals.forEach(bytes -> entry.putInt(bytes.length).put(bytes));
    return entry.array();
  }

  public static List<Proposal> decodeEntry(byte[] entry) throws IOException {
    if (entry[0] != GROUP) {
      return List.of(decode(entry, 0, entry.length));
    }
    List<Proposal> proposals = new ArrayList<>();
    for (ByteBuffer rest = ByteBuffer.wrap(entry).position(1); rest.hasRemaining(); ) {
      int length = rest.getInt();
      proposals.add(decode(entry, rest.position(), length));
      rest.position(rest.position() + length);
    }
    return proposals;
  }

  private static Proposal decode(byte[] bytes, int from, int length) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes, from, length));
    int format = in.readUnsignedByte();
    if (format != SINGLE) {
      throw tooNew("format " + format);
    }
    return new Proposal(in.readLong(), in.readLong(), in.readLong(), readCommand(in));
  }

  private static Command readCommand(DataInputStream in) throws IOException {
    int kind = in.readUnsignedByte();
    return switch (kind) {
      case OPEN_SESSION -> new Command.OpenSession(in.readUTF(), in.readLong());
      case APPLY -> new Command.Apply(rest(in));
      case ADD_PART -> new Command.AddPart(in.readLong(), in.readInt(), rest(in));
      case COMMIT_WRITE -> new Command.CommitWrite(in.readLong());
      case PACK -> new Command.Pack(in.readLong(), readOptions(in));
      case COMMIT_LOAD, COMMIT_LOAD_KEEPING_WEIGHTS ->
          new Command.CommitLoad(
              in.readLong(), in.readUTF(), in.readBoolean(), kind != COMMIT_LOAD);
      case DISCARD -> new Command.Discard(in.readLong());
      case PREPARE -> new Command.Prepare((Command.Commit) readCommand(in));
      case RAISE_FORMAT -> new Command.RaiseFormat(checkFormat(in.readInt()));
      default -> throw tooNew("command " + kind);
    };
  }

  private static byte[] rest(DataInputStream in) throws IOException {
    // Unlike readAllBytes, this allocates no buffer of 8 KiB for a write of a few dozen bytes.
    return in.readNBytes(in.available());
  }

  private static int checkFormat(int format) throws IOException {
    if (format > NEWEST_FORMAT) {
      throw tooNew("format " + format);
    }
    return format;
  }

  static void writeOptions(IndexOptions options, DataOutput out) throws IOException {
    if (options.format() > 2) {
      byte[] stored = ValueCodec.toBytes(options, ValueCodec::writeOptions);
      out.writeUTF(AS_STORED);
      out.writeInt(stored.length);
      out.write(stored);
      return;
    }
    if (options.format() > 1) {
      out.writeUTF(WITH_SYNONYMS);
      out.writeInt(options.synonyms().size());
      for (List<String> group : options.synonyms()) {
        out.writeInt(group.size());
        for (String word : group) {
          out.writeUTF(word);
        }
      }
    }
    out.writeUTF(options.matching().name());
    out.writeUTF(options.infix().name());
  }

  static IndexOptions readOptions(DataInput in) throws IOException {
    List<List<String>> synonyms = new ArrayList<>();
    String matching = in.readUTF();
    if (matching.equals(AS_STORED)) {
      byte[] stored = new byte[in.readInt()];
      in.readFully(stored);
      return ValueCodec.fromBytes(ByteBuffer.wrap(stored), ValueCodec::readOptions);
    }
    if (matching.equals(WITH_SYNONYMS)) {
      for (int groups = in.readInt(); groups > 0; groups--) {
        List<String> group = new ArrayList<>();
        for (int words = in.readInt(); words > 0; words--) {
          group.add(in.readUTF());
        }
        synonyms.add(List.copyOf(group));
      }
      matching = in.readUTF();
    }
    String infix = in.readUTF();
    try {
      return new IndexOptions(
          Matching.valueOf(matching), Infix.valueOf(infix), List.copyOf(synonyms));
    } catch (IllegalArgumentException e) {
      throw tooNew("index options " + matching + " and " + infix);
    }
  }

  private static IOException tooNew(String what) {
    return new IOException("the log uses " + what + ", from a newer prefixd; upgrade this node");
  }
}
