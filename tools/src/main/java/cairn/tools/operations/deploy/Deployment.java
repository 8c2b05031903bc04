package cairn.tools.operations.deploy;

import static cairn.tools.operations.deploy.HostConfig.quoted;
import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.config.DomainKeyFile;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.YamlNode;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/**
 * Writes the folder that {@code cairn deploy} makes: the inventory, the configs, the playbooks, the
 * domain's key and a copy of Cairn.
 */
final class Deployment {
  private static final String KEY = "domain.key";
  private static final FileTime PROGRAM_TIME = FileTime.from(Instant.parse("2020-01-01T00:00:00Z"));
  private static final int MONITOR_PORT = 9363;
  private static final ImmutableList<String> FIXED_FILES =
      ImmutableList.of(
          "ansible.cfg",
          "install.yaml",
          "service.yaml",
          "swap.yaml",
          "change-key.yaml",
          "run.yaml",
          "fetch.yaml",
          "stop.yaml");

  private final Path folder;

  /** Opens a new or empty folder, or an earlier deployment, whose key and settings are kept. */
  Deployment(Path folder) throws IOException {
    this.folder = folder;
    if (Files.exists(folder) && !Files.exists(folder.resolve(KEY)) && !isEmptyFolder(folder)) {
      throw new InputException(folder, "this is neither empty nor a deployment; name a new folder");
    }
    Files.createDirectories(folder);
    if (!Files.exists(folder.resolve(KEY))) {
      DomainKeyFile.create(folder.resolve(KEY));
    }
  }

  void writePlaybooks() throws IOException {
    for (String name : FIXED_FILES) {
      write(name, resource(name));
    }
    writeOnce("group_vars/all.yaml", resource("settings.yaml"));
    writeOnce(
        RouterSettings.FOLDER + "/" + RouterSettings.FOR_ALL, resource("router-settings.yaml"));
    write("cairn.service.j2", unitTemplate());
    write("cairn.conf", resource("packaging/operator.conf"));
  }

  /** Returns the ids of the hosts that the folder has configs for. */
  List<String> hosts() throws IOException {
    Path hosts = folder.resolve("hosts");
    return Files.isDirectory(hosts)
        ? MoreFiles.listFiles(hosts).stream()
            .filter(file -> file.toString().endsWith(".yaml"))
            .map(MoreFiles::getNameWithoutExtension)
            .sorted()
            .toList()
        : List.of();
  }

  void writeRouters(
      String network, List<DeployedRouter> deployedRouters, String strategy, boolean monitor)
      throws IOException {
    write("network.yaml", network);
    remove(folder.resolve("hosts"));
    StringBuilder inventory =
        new StringBuilder("# Written by 'cairn deploy'. Put your own settings in host_vars/.\n")
            .append("cairn_needs_restart: {} # install.yaml fills it.\n")
            .append("routers:\n  hosts:\n");
    for (DeployedRouter deployed : deployedRouters) {
      write("hosts/" + deployed.id() + ".yaml", configOf(deployed, strategy, monitor));
      inventory
          .append("    " + quoted(deployed.id()) + ":\n")
          .append(
              deployed.host().map(host -> "      ansible_host: " + quoted(host) + "\n").orElse(""))
          .append(deployed.isOnThisMachine() ? "      ansible_connection: local\n" : "")
          // Without !unsafe, Ansible would read braces in a name as a template.
          .append("      cairn_router: !unsafe " + quoted(deployed.router()) + "\n");
    }
    write("inventory.yaml", inventory.toString());
  }

  /**
   * Writes each host's config with the user's settings merged in, and the path of its disk tier.
   */
  void writeConfigs(RouterSettings settings) throws IOException {
    remove(folder.resolve("configs"));
    for (String host : hosts()) {
      YamlNode written = YamlNode.load(folder.resolve("hosts/" + host + ".yaml"));
      write("configs/" + host + ".yaml", settings.configOf(host, written));
      String diskPath = settings.diskPathOf(host);
      if (!diskPath.isEmpty()) {
        write("configs/" + host + ".disk", diskPath);
      }
    }
    Files.createDirectories(folder.resolve(RouterSettings.FOLDER));
  }

  /** Copies the running Cairn, so that every host has this very build and these plug-ins. */
  void writeProgram(List<Path> pluginFolders) throws IOException {
    Path fresh = folder.resolve("cairn.new");
    remove(fresh);
    for (String script : List.of("bin/cairn", "bin/router", "bin/update")) {
      write("cairn.new/" + script, resource(script));
      if (!fresh.resolve(script).toFile().setExecutable(true, false)) {
        throw new IOException("cannot make " + script + " executable");
      }
    }
    for (String name : List.of("all", "compiler", "ctl", "run")) {
      write("cairn.new/bin/jvm/" + name + ".args", resource("bin/jvm/" + name + ".args"));
    }
    String classPath = System.getProperty("java.class.path");
    copyJars(
        Splitter.on(File.pathSeparator).splitToStream(classPath).map(Path::of),
        fresh.resolve("lib"));
    Files.createDirectories(fresh.resolve("plugins"));
    for (Path plugins : pluginFolders) {
      try (Stream<Path> files = Files.list(plugins)) {
        copyJars(files, fresh.resolve("plugins"));
      }
    }
    // With fixed times, the same build gives the same archive, which Ansible then does not copy
    // again.
    for (Path file : MoreFiles.fileTraverser().depthFirstPostOrder(fresh)) {
      Files.setLastModifiedTime(file, PROGRAM_TIME);
    }
    // The old copy is removed last, because the running jars may be in it.
    remove(folder.resolve("cairn"));
    Files.move(fresh, folder.resolve("cairn"));
  }

  private static void copyJars(Stream<Path> files, Path to) throws IOException {
    Files.createDirectories(to);
    for (Path jar : files.filter(file -> file.toString().endsWith(".jar")).distinct().toList()) {
      Files.copy(jar, to.resolve(jar.getFileName()));
    }
  }

  private static String configOf(DeployedRouter deployed, String strategy, boolean monitor) {
    return """
        network: network.yaml
        router: %s
        key: %s
        state: run/state
        plugins: cairn/plugins
        listen:
          unix: run/router.sock
        %smonitor: 127.0.0.1:%s
        cache:
          eviction: lru
          strategy: %s
        """
        .formatted(
            quoted(deployed.router()),
            KEY,
            monitor ? "" : "# ",
            MONITOR_PORT + deployed.indexOnMachine(),
            strategy);
  }

  /**
   * Returns the Debian package's systemd unit, with its paths changed to the router's own folder.
   * Only one router on a machine takes NFD's name and socket.
   */
  private static String unitTemplate() throws IOException {
    return resource("packaging/cairn.service")
        .replace("/usr/bin/cairn", "{{ cairn_dir }}/cairn/bin/cairn")
        .replace("/etc/cairn/cairn.yaml", "{{ cairn_dir }}/cairn.yaml")
        .replaceFirst(
            "# /var/cache/cairn.*\n(CacheDirectory.*\n)+",
            """
            {% if disk_path %}
            ReadWritePaths="{{ disk_folder }}"
            {% endif %}
            """)
        .replaceFirst("EnvironmentFile=.*\n", "")
        .replaceFirst("CAIRN_PLUGINS=.*", "\"JAVA_OPTS={{ cairn_java_opts }}\"")
        .replaceFirst("#.*\nAlias=.*\n", "{% if is_nfd %}\n$0{% endif %}\n")
        .replace(
            "RuntimeDirectory=nfd\n",
            """
            ReadWritePaths={{ cairn_dir }}/run
            {% if is_nfd %}
            RuntimeDirectory=nfd
            # Where NDN applications look for their router.
            ExecStartPost=/bin/ln -sf {{ cairn_dir }}/run/router.sock /run/nfd/nfd.sock
            {% endif %}
            """);
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(Deployment.class, name), UTF_8);
  }

  private void write(String name, String text) throws IOException {
    MoreFiles.createParentDirectories(folder.resolve(name));
    Files.writeString(folder.resolve(name), text);
  }

  /** Writes a file unless it exists, because the user may have edited it. */
  private void writeOnce(String name, String text) throws IOException {
    if (!Files.exists(folder.resolve(name))) {
      write(name, text);
    }
  }

  private static void remove(Path generated) throws IOException {
    if (Files.exists(generated)) {
      MoreFiles.deleteRecursively(generated, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static boolean isEmptyFolder(Path path) throws IOException {
    return Files.isDirectory(path) && MoreFiles.listFiles(path).isEmpty();
  }
}
