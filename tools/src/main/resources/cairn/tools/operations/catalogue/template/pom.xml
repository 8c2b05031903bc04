<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>plugins</groupId>
  <artifactId>@artifact@</artifactId>
  <version>1.0</version>

  <properties>
    <!-- Cairn's sdk folder. On another machine, change this or give -Dcairn.sdk=DIR. -->
    <cairn.sdk>@sdk@</cairn.sdk>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <dependencies>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-api</artifactId>
      <version>@version@</version>
      <scope>system</scope>
      <systemPath>${cairn.sdk}/cairn-api.jar</systemPath>
    </dependency>
    <!-- For tests only: a router does not have it. -->
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-testkit</artifactId>
      <version>@version@</version>
      <scope>system</scope>
      <systemPath>${cairn.sdk}/cairn-testkit.jar</systemPath>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>5.14.4</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.assertj</groupId>
      <artifactId>assertj-core</artifactId>
      <version>3.27.7</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>${project.artifactId}</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <!-- The tests run real routers; the compiler sees only the API. -->
          <additionalClasspathElements>
            <element>${cairn.sdk}/cairn-runtime.jar</element>
          </additionalClasspathElements>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
