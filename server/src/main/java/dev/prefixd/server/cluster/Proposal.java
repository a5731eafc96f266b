package dev.prefixd.server.cluster;

import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.Infix;
import dev.prefixd.server.model.Matching;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * What a node sends to the log: a command, and what tells a copy that was sent again from a new
 * one.
 *
 * @param session the position of the entry that opened the sender's session
 * @param sequence differs for each command of a process
 * @param floor the sender waits for no command with a lower sequence, so none may apply later
 */
record Proposal(long session, long sequence, long floor, Command command) {
  private static final int FORMAT = 1;

  private static final int OPEN_SESSION = 1;
  private static final int APPLY = 2;
  private static final int ADD_PART = 3;
  private static final int COMMIT_WRITE = 4;
  private static final int PACK = 5;
  private static final int COMMIT_LOAD = 6;
  private static final int DISCARD = 7;

  byte[] encode() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(FORMAT);
      out.writeLong(session);
      out.writeLong(sequence);
      out.writeLong(floor);
      writeCommand(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private void writeCommand(DataOutput out) throws IOException {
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
      out.writeByte(COMMIT_LOAD);
      out.writeLong(commit.upload());
      out.writeUTF(commit.index());
      out.writeBoolean(commit.replace());
    } else {
      out.writeByte(DISCARD);
      out.writeLong(((Command.Discard) command).upload());
    }
  }

  static Proposal decode(InputStream bytes) throws IOException {
    DataInputStream in = new DataInputStream(bytes);
    int format = in.readUnsignedByte();
    if (format != FORMAT) {
      throw tooNew("format " + format);
    }
    return new Proposal(in.readLong(), in.readLong(), in.readLong(), readCommand(in));
  }

  private static Command readCommand(DataInputStream in) throws IOException {
    int kind = in.readUnsignedByte();
    return switch (kind) {
      case OPEN_SESSION -> new Command.OpenSession(in.readUTF(), in.readLong());
      case APPLY -> new Command.Apply(in.readAllBytes());
      case ADD_PART -> new Command.AddPart(in.readLong(), in.readInt(), in.readAllBytes());
      case COMMIT_WRITE -> new Command.CommitWrite(in.readLong());
      case PACK -> new Command.Pack(in.readLong(), readOptions(in));
      case COMMIT_LOAD -> new Command.CommitLoad(in.readLong(), in.readUTF(), in.readBoolean());
      case DISCARD -> new Command.Discard(in.readLong());
      default -> throw tooNew("command " + kind);
    };
  }

  static void writeOptions(IndexOptions options, DataOutput out) throws IOException {
    out.writeUTF(options.matching().name());
    out.writeUTF(options.infix().name());
  }

  static IndexOptions readOptions(DataInput in) throws IOException {
    String matching = in.readUTF();
    String infix = in.readUTF();
    try {
      return new IndexOptions(Matching.valueOf(matching), Infix.valueOf(infix));
    } catch (IllegalArgumentException e) {
      throw tooNew("index options " + matching + " and " + infix);
    }
  }

  private static IOException tooNew(String what) {
    return new IOException("the log uses " + what + ", from a newer prefixd; upgrade this node");
  }
}
