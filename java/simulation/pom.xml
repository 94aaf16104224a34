<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.phasetrack</groupId>
    <artifactId>phasetrack-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>phasetrack-simulation</artifactId>
  <description>Test signals and the Monte Carlo study.</description>
  <properties>
    <module.name>org.phasetrack.simulation</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.phasetrack</groupId>
      <artifactId>phasetrack-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
