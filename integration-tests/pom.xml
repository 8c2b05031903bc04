<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>cairn</groupId>
    <artifactId>cairn</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>cairn-integration-tests</artifactId>
  <description>Tests with real processes, sockets and clients</description>

  <properties>
    <!-- These need more than a JDK and Maven; .ci/run runs them with -Dexcluded=none. -->
    <excluded>shared,interop</excluded>
  </properties>

  <dependencies>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-tools</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-forwarder</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.code-intelligence</groupId>
      <artifactId>jazzer</artifactId>
      <version>0.24.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <argLine>-XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmx1g</argLine>
          <failIfNoSpecifiedTests>false</failIfNoSpecifiedTests>
          <excludedGroups>${excluded}</excludedGroups>
          <systemPropertyVariables>
            <cairn.home>${maven.multiModuleProjectDirectory}</cairn.home>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
