package dev.prefixd.client;

import java.util.List;
import java.util.Locale;

/**
 * Words a failure to connect: what is wrong, and which method of the builder mends it. The TLS
 * libraries tell their failures apart by text alone, and differ in it, so each case lists the
 * phrases of both the JDK and BoringSSL.
 */
final class ConnectionFailures {
  private record Case(String explanation, List<String> phrases) {
    Case(String explanation, String... phrases) {
      this(explanation, List.of(phrases));
    }
  }

  private static final List<Case> WITH_TLS =
      List.of(
          new Case(
              "the server does not use TLS; connect without tls() and the other TLS settings",
              "not an ssl/tls record",
              "wrong_version_number",
              "unrecognized ssl message"),
          new Case(
              "the server's certificate is from an unknown authority; pass that authority's"
                  + " certificate to trustedCertificates()",
              "certification path",
              "trust anchor",
              "signature check failed"),
          new Case(
              "the server's certificate has expired or is not valid yet; renew it, or correct this"
                  + " machine's clock",
              "notafter",
              "notbefore"),
          new Case(
              "the server asks for a client certificate; pass one to clientCertificate()",
              "certificate_required"),
          new Case(
              "the server refused the client certificate; pass clientCertificate() a valid one from"
                  + " an authority that the server trusts",
              "unknown_ca",
              "bad_certificate",
              "certificate_unknown",
              "certificate_expired",
              "alert_internal_error",
              "decrypt_error"),
          new Case(
              "TLS cannot check a host name with an underscore; pass the name in the server's"
                  + " certificate to serverName()",
              "illegal given domain name",
              "non-ldh"));

  private static final List<String> WRONG_NAME =
      List.of("no subject alternative", "no name matching");

  private static final List<String> HANG_UP =
      List.of("closed", "reset", "broken pipe", "end-of-stream", "end of stream", "not settings");

  private ConnectionFailures() {}

  static String explain(String reason, boolean usesTls) {
    String text = reason.toLowerCase(Locale.ROOT);
    if (mentions(text, HANG_UP)) {
      // A server that wants TLS just hangs up, and a hang-up can overtake the alert that explains
      // it.
      return "the server hung up ("
          + reason
          + (usesTls
              ? "); it may not use TLS, or may want a client certificate from clientCertificate()"
              : "); if it needs TLS, use tls() or trustedCertificates()");
    }
    if (!usesTls) {
      return reason;
    }
    if (mentions(text, WRONG_NAME)) {
      return "the server's certificate is for another name ("
          + reason
          + "); connect by a name that it has, or pass one to serverName()";
    }
    return WITH_TLS.stream()
        .filter(known -> mentions(text, known.phrases))
        .map(Case::explanation)
        .findFirst()
        .orElse(reason);
  }

  private static boolean mentions(String text, List<String> phrases) {
    return phrases.stream().anyMatch(text::contains);
  }
}
