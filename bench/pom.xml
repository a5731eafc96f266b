<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.prefixd</groupId>
    <artifactId>prefixd-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>prefixd-bench</artifactId>
  <description>Benchmarks of prefixd beside its peers.</description>

  <dependencies>
    <dependency>
      <groupId>dev.prefixd</groupId>
      <artifactId>prefixd-server</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
