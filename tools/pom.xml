<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>cairn</groupId>
    <artifactId>cairn</artifactId>
    <version>0.3.0</version>
  </parent>
  <artifactId>cairn-tools</artifactId>
  <description>The cairn command</description>

  <dependencies>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-forwarder</artifactId>
    </dependency>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-strategies</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
    </dependency>
    <dependency>
      <groupId>net.named-data</groupId>
      <artifactId>jndn</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hdrhistogram</groupId>
      <artifactId>HdrHistogram</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-compress</artifactId>
      <version>1.28.0</version>
    </dependency>
    <dependency>
      <groupId>org.tukaani</groupId>
      <artifactId>xz</artifactId>
      <version>1.12</version>
    </dependency>
    <dependency>
      <groupId>com.github.luben</groupId>
      <artifactId>zstd-jni</artifactId>
      <version>1.5.7-9</version>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-model</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>io.prometheus</groupId>
      <artifactId>prometheus-metrics-exposition-textformats</artifactId>
      <version>1.10.0</version>
    </dependency>
    <dependency>
      <groupId>cairn</groupId>
      <artifactId>cairn-forwarder</artifactId>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <!-- cairn deploy gives hosts the same launcher and unit that the packages have. -->
      <resource>
        <directory>..</directory>
        <targetPath>cairn/tools/operations/deploy</targetPath>
        <includes>
          <include>bin/cairn</include>
          <include>bin/jvm/*.args</include>
          <include>packaging/cairn.service</include>
          <include>packaging/operator.conf</include>
        </includes>
      </resource>
    </resources>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${project.build.directory}/lib</outputDirectory>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
              <overWriteIfNewer>true</overWriteIfNewer>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <!-- bin/cairn runs every jar in lib, so one of an earlier version must not stay. -->
          <execution>
            <id>stale-jars</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <pathconvert refid="maven.runtime.classpath" property="current" pathsep=",">
                  <flattenmapper/>
                </pathconvert>
                <delete quiet="true">
                  <fileset dir="${project.build.directory}/lib" includes="*.jar"
                           excludes="${current},${project.build.finalName}.jar"/>
                </delete>
              </target>
            </configuration>
          </execution>
          <!-- What a project from cairn new-plugin is built with, under names that outlast an upgrade. -->
          <execution>
            <id>sdk</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="sdk" location="${project.build.directory}/sdk"/>
                <copy todir="${sdk}" overwrite="true">
                  <fileset dir="${project.basedir}/../forwarder/target" includes="*-api.jar,*-api-sources.jar,*-testkit.jar"/>
                  <globmapper from="cairn-forwarder-${project.version}-*" to="cairn-*"/>
                </copy>
                <jar destfile="${sdk}/cairn-api.jar" update="true">
                  <fileset dir="${project.basedir}/../strategies/target/classes" includes="cairn/strategies/planning/*"/>
                </jar>
                <jar destfile="${sdk}/cairn-api-sources.jar" update="true">
                  <fileset dir="${project.basedir}/../strategies/src/main/java" includes="cairn/strategies/planning/*"/>
                </jar>
                <manifestclasspath property="libraries" jarfile="${sdk}/cairn-runtime.jar">
                  <classpath>
                    <fileset dir="${project.build.directory}/lib" includes="*.jar"/>
                  </classpath>
                </manifestclasspath>
                <jar destfile="${sdk}/cairn-runtime.jar">
                  <manifest>
                    <attribute name="Class-Path" value="${libraries}"/>
                  </manifest>
                </jar>
                <!-- An application's tests depend on these, once they are copied to a local Maven repository. -->
                <property name="root" location="${project.basedir}/.."/>
                <delete dir="${sdk}/maven"/>
                <copy todir="${sdk}/maven/cairn">
                  <fileset dir="${root}" includes="pom.xml,forwarder/pom.xml,strategies/pom.xml"/>
                  <fileset dir="${root}" includes="forwarder/target/*-${project.version}.jar,forwarder/target/*-${project.version}-testkit.jar,strategies/target/*-${project.version}.jar"/>
                  <firstmatchmapper>
                    <globmapper from="pom.xml" to="cairn/${project.version}/cairn-${project.version}.pom"/>
                    <regexpmapper from="(\w+).pom.xml" to="cairn-\1/${project.version}/cairn-\1-${project.version}.pom"/>
                    <regexpmapper from="(\w+).target.(.*)" to="cairn-\1/${project.version}/\2"/>
                  </firstmatchmapper>
                </copy>
              </target>
            </configuration>
          </execution>
          <!-- Tells bin/cairn that the jars are current, and shortens its starts. -->
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <touch file="${project.build.directory}/built"/>
                <exec executable="sh" osfamily="unix" failonerror="false">
                  <arg file="${project.basedir}/../packaging/archive-classes"/>
                  <arg file="${project.build.directory}/classes.jsa"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>packages</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>javadoc</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <javadoc destdir="${project.build.directory}/apidocs" classpathref="maven.compile.classpath"
                             windowtitle="Cairn plug-in API" encoding="UTF-8" failonerror="true"
                             additionalparam="-quiet -notimestamp -Xdoclint:reference -J-XX:TieredStopAtLevel=1">
                      <fileset dir="${project.basedir}/../forwarder/src/main/java" includes="${api.files}"
                               excludes="${api.internal}"/>
                      <fileset dir="${project.basedir}/../strategies/src/main/java" includes="cairn/strategies/planning/*"/>
                    </javadoc>
                    <jar destfile="${project.build.directory}/sdk/cairn-api-javadoc.jar"
                         basedir="${project.build.directory}/apidocs"/>
                  </target>
                </configuration>
              </execution>
              <execution>
                <id>completion</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <java sourcefile="${project.basedir}/../packaging/Completion.java" fork="true"
                          failonerror="true" classpathref="maven.runtime.classpath">
                      <arg value="${project.build.directory}/cairn.bash"/>
                    </java>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>${project.basedir}/../packaging/archive.xml</descriptor>
                  </descriptors>
                  <finalName>cairn-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.vafer</groupId>
            <artifactId>jdeb</artifactId>
            <version>1.14</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>jdeb</goal>
                </goals>
                <configuration>
                  <deb>${project.build.directory}/cairn_${project.version}_all.deb</deb>
                  <controlDir>${project.basedir}/../packaging/debian</controlDir>
                  <attach>false</attach>
                  <dataSet>
                    <data>
                      <type>archive</type>
                      <src>${project.build.directory}/cairn-${project.version}.tar.gz</src>
                      <mapper>
                        <type>perm</type>
                        <strip>1</strip>
                        <prefix>/usr/share/cairn</prefix>
                        <uid>0</uid>
                        <gid>0</gid>
                        <user>root</user>
                        <group>root</group>
                      </mapper>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/cairn.service</src>
                      <dst>/lib/systemd/system/cairn.service</dst>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/nfd-conflict.conf</src>
                      <dst>/lib/systemd/system/nfd.service.d/cairn.conf</dst>
                    </data>
                    <data>
                      <type>link</type>
                      <linkName>/lib/systemd/system/cairn.service.d/cairn.conf</linkName>
                      <linkTarget>/dev/null</linkTarget>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/operator.conf</src>
                      <dst>/lib/systemd/system/nlsr.service.d/cairn.conf</dst>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/operator.conf</src>
                      <dst>/lib/systemd/system/nfd-autoreg.service.d/cairn.conf</dst>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/operator.conf</src>
                      <dst>/lib/systemd/system/ndn-autoconfig-client.service.d/cairn.conf</dst>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/etc/cairn.yaml</src>
                      <dst>/etc/cairn/cairn.yaml</dst>
                      <conffile>true</conffile>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/etc/plugins-README</src>
                      <dst>/etc/cairn/plugins/README</dst>
                      <conffile>true</conffile>
                    </data>
                    <data>
                      <type>file</type>
                      <src>${project.basedir}/../packaging/etc/default</src>
                      <dst>/etc/default/cairn</dst>
                      <conffile>true</conffile>
                    </data>
                    <data>
                      <type>link</type>
                      <linkName>/usr/bin/cairn</linkName>
                      <linkTarget>../share/cairn/bin/cairn</linkTarget>
                    </data>
                    <data>
                      <type>link</type>
                      <linkName>/usr/share/bash-completion/completions/cairn</linkName>
                      <linkTarget>../../cairn/completion/cairn.bash</linkTarget>
                    </data>
                    <data>
                      <type>link</type>
                      <linkName>/usr/share/doc/cairn/manual</linkName>
                      <linkTarget>../../cairn/docs</linkTarget>
                    </data>
                  </dataSet>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
