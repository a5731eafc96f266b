package dev.prefixd.server.cluster.node;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A node's name, and the address at which its peers reach it. Written {@code ID=HOST:PORT}.
 *
 * <p>A malformed one is an {@link IllegalArgumentException} whose message is for the user.
 */
public record Member(String id, String address) implements Comparable<Member> {
  private static final Pattern ID = Pattern.compile("[a-z0-9][a-z0-9_-]{0,63}");
  private static final Pattern ADDRESS =
      Pattern.compile("([A-Za-z0-9.-]{1,253}|\\[[0-9A-Fa-f:.]{2,45}]):([1-9][0-9]{0,4})");
  private static final int MAX_PORT = 65_535;

  public Member {
    if (!ID.matcher(id).matches()) {
      throw new IllegalArgumentException("a node's id must match " + ID.pattern());
    }
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
      throw new IllegalArgumentException(
          "the address of " + id + " must be HOST:PORT, with a port from 1 to " + MAX_PORT);
    }
  }

  public static Member parse(String text) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw new IllegalArgumentException("expected ID=HOST:PORT, such as n1=10.0.0.1:50052");
    }
    return new Member(text.substring(0, equals).strip(), text.substring(equals + 1).strip());
  }

  /** Looks the host up; the result is unresolved if that fails. */
  public InetSocketAddress resolve() {
    int colon = address.lastIndexOf(':');
    return new InetSocketAddress(
        address.substring(0, colon), Integer.parseInt(address.substring(colon + 1)));
  }

  /** The same text for the same members, in whatever order they come. */
  public static String join(List<Member> members) {
    return members.stream().sorted().map(Member::toString).collect(Collectors.joining(","));
  }

  @Override
  public int compareTo(Member other) {
    int byId = id.compareTo(other.id);
    return byId != 0 ? byId : address.compareTo(other.address);
  }

  @Override
  public String toString() {
    return id + "=" + address;
  }
}
