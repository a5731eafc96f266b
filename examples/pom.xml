<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.prefixd</groupId>
    <artifactId>prefixd-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>prefixd-examples</artifactId>
  <description>An example of the SDK, which the build runs against an embedded server.</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.prefixd</groupId>
      <artifactId>prefixd-client</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.prefixd</groupId>
      <artifactId>prefixd-server</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
