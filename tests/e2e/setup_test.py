"""lab/run on systems and in states where it cannot build: it says why, and what to do."""
import shutil
import subprocess

from harness import PATIENCE_S, TOP, Case

DEBIAN, ASTRA = "ID=debian\n", 'ID=astra\nID_LIKE="debian"\n'
MINT = 'ID=linuxmint\nID_LIKE="ubuntu debian"\n'
ALT, RED_OS = 'NAME="ALT Workstation"\nID=altlinux\n', 'ID="redos"\nID_LIKE="rhel centos fedora"\n'
PORTABLE = "lab/package/make portable"


class SetUp(Case):
    """A copy of the scripts, on a PATH that holds basic tools and the test's stand-ins."""

    def setUp(self):
        super().setUp()
        (self.folder / "project/src").mkdir(parents=True)
        shutil.copytree(TOP / "lab", self.folder / "project/lab")
        self.tool("id", "echo 0")
        self.tool("apt-get", f'echo "$@" >>"{self.folder}/apt.log"')
        for name in "sh cat dirname env find grep mkdir readlink rm sed tail tr wc".split():
            (self.folder / "bin" / name).symlink_to(shutil.which(name))

    def tool(self, name, script):
        self.write(f"bin/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)

    def have_packages(self):
        """But for the test packages."""
        for name in "cc", "make", "automake", "msgfmt", "autoreconf":
            self.tool(name, "")
        self.tool("pkg-config", '[ "$2" != cmocka ]')
        self.tool("fc-list", "echo DejaVu")
        for name, script in ("configure", ": >Makefile"), ("build/oxibench", 'echo "ran $*"'):
            self.write(f"project/{name}", f"#!/bin/sh\n{script}\n").chmod(0o755)

    def lab_run(self, system=DEBIAN, status=1):
        env = {"PATH": self.folder / "bin", "OS_RELEASE": self.write("os-release", system)}
        done = subprocess.run([self.folder / "project/lab/run", "-h"], env=env, capture_output=True, text=True, timeout=PATIENCE_S)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertEqual(done.stdout, "" if status else "ran -h\n")
        return done.stderr

    def test_other_systems_are_sent_to_the_portable_archive(self):
        for system in ALT, RED_OS, "":
            with self.subTest(system):
                said = self.lab_run(system)
                self.assertIn(PORTABLE, said)
                self.assertIn("libserialport-dev", said)
                self.assertFalse((self.folder / "apt.log").exists())

    def test_another_system_that_has_the_libraries_builds(self):
        self.have_packages()
        self.lab_run(ALT, status=0)

    def test_debian_and_its_kin_install_their_packages(self):
        for system in DEBIAN, ASTRA, MINT:
            with self.subTest(system):
                log = self.write("apt.log", "")
                self.assertNotIn(PORTABLE, self.lab_run(system))
                self.assertRegex(log.read_text(), "install gcc .*libserialport-dev")

    def test_a_package_that_cannot_be_had(self):
        self.tool("apt-get", "echo 'E: Unable to locate package libxlsxwriter-dev' >&2; exit 100")
        self.assertRegex(self.lab_run(), f"(?s)Unable to locate.*Could not install the packages.*{PORTABLE}")

    def test_a_user_without_sudo(self):
        self.tool("id", "echo 1000")
        self.assertRegex(self.lab_run(), f"(?s)Ask an administrator to run: apt-get install gcc.*{PORTABLE}")

    def test_a_user_whom_sudo_refuses(self):
        self.tool("id", "echo 1000")
        self.tool("sudo", "echo 'not in the sudoers file' >&2; exit 1")
        self.assertRegex(self.lab_run(), f"(?s)not in the sudoers file.*{PORTABLE}")

    def test_a_step_that_fails_without_a_word_is_named(self):
        for step, message in (("bin/autoreconf", "Could not run autoreconf"), ("project/configure", "Could not configure"),
                              ("bin/make", "Could not compile")):
            with self.subTest(step):
                self.have_packages()
                self.write(step, "#!/bin/sh\nexit 1\n")
                self.assertIn(message, self.lab_run())

    def test_a_build_folder_that_cannot_be_made(self):
        self.have_packages()
        shutil.rmtree(self.folder / "project/build")
        self.write("project/build", "")
        self.assertIn("Could not write to", self.lab_run())

    def test_the_build_prints_one_line_and_the_warnings(self):
        self.have_packages()
        self.tool("make", "echo '  CC       a.o'; echo 'a.c: warning' >&2; echo '  CC       b.o'; echo '  CCLD     oxibench'")
        self.assertEqual(self.lab_run(status=0), "Compiling...\na.c: warning\n")


class ShippedFiles(Case):
    def test_ini_lines_fit_the_200_bytes_of_upstream_inih(self):
        lines = [line for path in TOP.glob("lab/*/*.ini") for line in path.read_bytes().splitlines()]
        self.assertLessEqual(max(map(len, lines)), 200 - len("\r\n\0"))
