<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.phasetrack</groupId>
    <artifactId>phasetrack-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>phasetrack-bridge</artifactId>
  <description>GNU Radio's ZeroMQ wire format and the server.</description>
  <properties>
    <module.name>org.phasetrack.bridge</module.name>
  </properties>
  <dependencies>
    <dependency>
      <groupId>org.phasetrack</groupId>
      <artifactId>phasetrack-stream</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.zeromq</groupId>
      <artifactId>jeromq</artifactId>
      <version>0.6.0</version>
      <!-- That is for CURVE, which the stock blocks do not speak. -->
      <exclusions>
        <exclusion>
          <groupId>eu.neilalexander</groupId>
          <artifactId>jnacl</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
