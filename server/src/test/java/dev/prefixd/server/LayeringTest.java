package dev.prefixd.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.prefixd.server.rpc.transport.NettyTransport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the code to the map of packages in docs/internals/architecture.md. */
class LayeringTest {
  private static final String ROOT = "dev.prefixd.server";
  private static final JavaClasses SERVER =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages(ROOT);

  /** The packages of the page's table, which has the lowest first. */
  private static List<String> lowestFirst() throws IOException {
    String page = Files.readString(Path.of("../docs/internals/architecture.md"));
    String table = page.substring(page.indexOf("| package | its job |")).split("\n\n", 2)[0];
    return Pattern.compile("(?m)^\\| (?:`([a-z.]+)`|the root) \\|")
        .matcher(table)
        .results()
        .map(row -> row.group(1) == null ? ROOT : ROOT + "." + row.group(1))
        .toList();
  }

  @Test
  void theMapHasEveryPackageOnce() throws IOException {
    assertThat(lowestFirst())
        .containsExactlyInAnyOrderElementsOf(
            SERVER.stream().map(JavaClass::getPackageName).distinct().toList());
  }

  /** One order for all packages also rules out every cycle among them. */
  @Test
  void aPackageUsesOnlyThoseBeforeIt() throws IOException {
    List<String> order = lowestFirst();
    assertThat(
            SERVER.stream()
                .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                .filter(
                    use ->
                        order.indexOf(use.getTargetClass().getPackageName())
                            > order.indexOf(use.getOriginClass().getPackageName()))
                .map(Dependency::getDescription))
        .isEmpty();
  }

  @Test
  void everyPackageHasAPackageInfo() {
    assertThat(SERVER.stream().map(JavaClass::getPackage).distinct())
        .allMatch(each -> each.tryGetPackageInfo().isPresent());
  }

  /** Nested classes, such as builders, may share a name: their owners tell them apart. */
  @Test
  void noClassHasTheNameOfATopLevelOne() {
    assertThat(
            SERVER.stream()
                .filter(type -> !type.getSimpleName().equals("package-info"))
                .collect(groupingBy(JavaClass::getSimpleName))
                .values())
        .noneMatch(
            named -> named.size() > 1 && named.stream().anyMatch(JavaClass::isTopLevelClass));
  }

  @Test
  void theEngineKnowsNeitherFilesNorGrpc() {
    noClasses()
        .that()
        .resideInAnyPackage(packages("trie", "text", "model", "query", "index", "catalog"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "dev.prefixd.v1..", "java.nio.file..")
        .check(SERVER);
  }

  @Test
  void theLayoutOfATrieStaysInItsPackages() {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages("trie"))
        .should()
        .dependOnClassesThat()
        .haveNameMatching(ROOT + "\\.trie\\.(Records|Directory|Buffers)")
        .check(SERVER);
  }

  @Test
  void onlyTheClusterKnowsRatis() {
    onlyThisUses("cluster", "org.apache.ratis..");
  }

  @Test
  void onlyTheHttpPortNeedsPlainNetty() {
    onlyThisUses("http", "io.netty..");
  }

  @Test
  void onlyTheGrpcPortUsesTheNettyThatGrpcHasShaded() {
    noClasses()
        .that()
        .haveNameNotMatching(NettyTransport.class.getName() + "(\\$.*)?")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.grpc.netty.shaded..")
        .check(SERVER);
  }

  private static void onlyThisUses(String user, String library) {
    noClasses()
        .that()
        .resideOutsideOfPackages(packages(user))
        .should()
        .dependOnClassesThat()
        .resideInAPackage(library)
        .check(SERVER);
  }

  private static String[] packages(String... names) {
    return Stream.of(names).map(name -> ROOT + "." + name + "..").toArray(String[]::new);
  }
}
