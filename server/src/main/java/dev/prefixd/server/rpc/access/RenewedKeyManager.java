package dev.prefixd.server.rpc.access;

import dev.prefixd.internal.Identity;
import java.net.Socket;
import java.security.Principal;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.X509ExtendedKeyManager;

/**
 * Presents the newest identity. A handshake asks for an alias, then for its chain and its key in
 * separate calls, so each renewal gets a new alias and the one before stays valid: a handshake that
 * straddles a renewal still gets a matching pair.
 */
final class RenewedKeyManager extends X509ExtendedKeyManager {
  private final Renewable<Identity> source;
  private long generation;
  private Identity current;
  private Identity previous;

  RenewedKeyManager(Renewable<Identity> source) {
    this.source = source;
    this.current = source.get();
    this.previous = current;
  }

  private synchronized String newestAlias() {
    Identity newest = source.get();
    if (!newest.equals(current)) {
      previous = current;
      current = newest;
      generation++;
    }
    return Long.toString(generation);
  }

  private synchronized Identity identity(String alias) {
    return alias.equals(Long.toString(generation)) ? current : previous;
  }

  @Override
  public X509Certificate[] getCertificateChain(String alias) {
    return identity(alias).chain().toArray(X509Certificate[]::new);
  }

  @Override
  public PrivateKey getPrivateKey(String alias) {
    return identity(alias).key();
  }

  @Override
  public String[] getClientAliases(String keyType, Principal[] issuers) {
    return new String[] {newestAlias()};
  }

  @Override
  public String[] getServerAliases(String keyType, Principal[] issuers) {
    return new String[] {newestAlias()};
  }

  @Override
  public String chooseClientAlias(String[] keyTypes, Principal[] issuers, Socket socket) {
    return newestAlias();
  }

  @Override
  public String chooseServerAlias(String keyType, Principal[] issuers, Socket socket) {
    return newestAlias();
  }

  @Override
  public String chooseEngineClientAlias(String[] keyTypes, Principal[] issuers, SSLEngine engine) {
    return newestAlias();
  }

  @Override
  public String chooseEngineServerAlias(String keyType, Principal[] issuers, SSLEngine engine) {
    return newestAlias();
  }
}
