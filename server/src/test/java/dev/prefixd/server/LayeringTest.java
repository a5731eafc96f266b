package dev.prefixd.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the packages to the order that docs/architecture.md gives. */
class LayeringTest {
  private static final String ROOT = "dev.prefixd.server";
  private static final List<String> LOWEST_FIRST =
      List.of(
          "trie", "text", "model", "query", "index", "catalog", "store", "cluster", "rpc", "files",
          "http", "serve", "cli");
  private static final JavaClasses SERVER =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages(ROOT);

  @Test
  void aPackageUsesOnlyThoseBelowIt() {
    for (int i = 0; i < LOWEST_FIRST.size() - 1; i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(LOWEST_FIRST.subList(i, i + 1)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(packages(LOWEST_FIRST.subList(i + 1, LOWEST_FIRST.size())))
          .allowEmptyShould(true)
          .check(SERVER);
    }
  }

  @Test
  void everyPackageHasAPlaceInTheOrder() {
    classes()
        .should()
        .resideInAnyPackage(packages(LOWEST_FIRST, ROOT))
        .allowEmptyShould(true)
        .check(SERVER);
  }

  @Test
  void theEngineKnowsNeitherFilesNorGrpc() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(List.of("trie", "text", "model", "query", "index", "catalog")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.grpc..", "dev.prefixd.v1..", "java.nio.file..")
        .allowEmptyShould(true)
        .check(SERVER);
  }

  @Test
  void onlyTheClusterPackageKnowsRatis() {
    noClasses()
        .that()
        .resideOutsideOfPackage(ROOT + ".cluster..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("org.apache.ratis..")
        .allowEmptyShould(true)
        .check(SERVER);
  }

  private static String[] packages(List<String> names, String... others) {
    return Stream.concat(names.stream().map(name -> ROOT + "." + name + ".."), Stream.of(others))
        .toArray(String[]::new);
  }
}
