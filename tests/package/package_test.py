"""The three ways to get the bench, each in a fresh root that .ci/run has made in $ROOTS.

    source     Debian in which lab/run has been run, and nothing else
    deb        Debian with the package installed
    packager   Debian in which both packages were made
    bare       BusyBox alone; the archive $ARCHIVE is unpacked for each test
"""
import os
import shutil
import subprocess
import tarfile
from pathlib import Path

from fake_uart import FakeUart, logged_bytes
from harness import BUILD, SHARED, TOP, Case, read_csv, read_so_far, wait_until
from terminal import Terminal, terminfo

ROOTS, ARCHIVE = Path(os.environ["ROOTS"]), os.environ["ARCHIVE"]
NOBODY = 65534
TABLE = "Время;Сатурация;Пульс\n" + "".join(f"{second};97;{60 + second}\n" for second in range(20))


class InRoot:
    """Runs `command` in `root` as `user`, with no variables but those of self.env."""

    user = NOBODY

    def setUp(self):
        super().setUp()
        self.env = {"HOME": str(self.folder), "LANG": "C.UTF-8"}

    def start(self, *arguments, env=None, **options):
        return self.start_in_root(*self.command, *arguments, env=env, **options)

    def start_in_root(self, *words, env=None, **options):
        subprocess.run(["chown", "-R", f"{self.user}", self.folder], check=True)
        variables = [f"{name}={value}" for name, value in (env or self.env).items()]
        words = [TOP / "tests/package/enter", ROOTS / self.root, self.user, self.folder, *variables, *words]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
        process = subprocess.Popen(list(map(str, words)), **{**pipes, **options})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def preload(self, shim, **variables):
        library = f"tests/e2e/{shim}.so"
        subprocess.run(["make", "-s", "-C", BUILD, library], check=True)
        self.env.update(variables, LD_PRELOAD=shutil.copy(BUILD / library, self.folder))

    def contec_bytes(self):
        """The bytes, and the SpO2 and pulse that they end with."""
        if SHARED.is_dir():
            return (SHARED / "captures/contec-v7/cms60cw_device.bin").read_bytes(), 98, 81
        print("# ../shared is absent: simulated bytes stand in for the real Contec's")
        self.oxibench("simulate", "--device", "contec-v7", "--duration", 30, "--out", "simulated.csv")
        last = [row for row in self.table("decode", "simulated.csv", "--device", "contec-v7") if row["hr"]][-1]
        return logged_bytes(self.folder / "simulated.csv"), int(last["spo2"]), int(last["hr"])

    def test_the_dashboard_shows_and_records_a_contec_and_the_report_is_written(self):
        device, (data, spo2, hr) = "contec-v7", self.contec_bytes()
        uart = FakeUart(self, "115200 8N1")
        os.chown(os.ttyname(uart.host_end), self.user, self.user)
        descriptions = shutil.copytree(terminfo(), self.folder / "terminfo")
        terminal = Terminal(self, "--port", uart.path, "--device", device, "--record", TERMINFO=descriptions)
        terminal.wait_for("REC")
        (session,) = (self.folder / "sessions").iterdir()
        wait_until(lambda: b"\x7d\x81\xa1" in uart.heard(), "the start command")
        uart.send(data)
        uart.play((count / 2, data[-300:]) for count in range(1, 10**6))
        terminal.wait_for_match(rf"SpO2 {spo2}\b(.|\n)*Pulse {hr}\b")
        terminal.wait_for_match("[\u2801-\u28ff]")
        recorded = lambda _: (str(spo2), str(hr)) in [(row["spo2"], row["hr"]) for row in read_so_far(session / "trend.csv")]
        terminal.wait_until(recorded, "a row of the trend")
        terminal.press("q")
        terminal.finish()
        self.assertIn(data, logged_bytes(session / "wire.csv"))
        self.assertGreaterEqual(len(read_csv(session / "pleth.csv")), 1296)

        self.oxibench("report", session.relative_to(self.folder), "--out", "report.html")
        page = (self.folder / "report.html").read_text(encoding="utf-8")
        for part in device, "<svg", "</html>":
            self.assertIn(part, page)

    def test_russian(self):
        self.assertIn("Команды", self.oxibench("--lang", "ru", "--help").stdout)
        self.env["LANG"] = "ru_RU.UTF-8"
        self.assertIn("Команды", self.oxibench("--help").stdout)

    def test_tables_in_other_encodings(self):
        for encoding in "cp1251", "utf-16":
            with self.subTest(encoding):
                self.write("таблица.csv", TABLE.encode(encoding))
                rows = self.table("export", "таблица.csv", "--format", "csv", "--out", "-")
                self.assertEqual([float(row["hr"]) for row in rows], list(range(60, 80)))

    def test_charts_and_workbooks(self):
        self.write("table.csv", TABLE)
        for suffix, mark in ("png", b"IEND"), ("svg", b"<use "), ("pdf", b"+DejaVuSans"), ("xlsx", b"xl/workbook.xml"):
            with self.subTest(suffix):
                done = self.oxibench("export", "table.csv", "--lang", "ru", "--out", f"chart.{suffix}")
                self.assertNotRegex(done.stderr, "(?i)fontconfig|pango")
                self.assertIn(mark, (self.folder / f"chart.{suffix}").read_bytes())


class Source(InRoot, Case):
    root, user, command = "source", 0, ["/lab/oxibench/lab/run"]

    def test_it_needed_no_test_packages(self):
        self.finish(self.start_in_root("pkg-config", "--exists", "cmocka"), status=1)

    def test_once_built_it_starts_without_a_word(self):
        self.assertEqual(self.oxibench("--version").stderr, "")


class Deb(InRoot, Case):
    root, command = "deb", ["oxibench"]

    def test_it_brings_the_manual_completion_and_a_menu_entry(self):
        share = ROOTS / "deb/usr/share"
        for name in ("man/man1/oxibench.1.gz", "man/ru/man1/oxibench.1.gz", "bash-completion/completions/oxibench",
                     "doc/oxibench/docs/handout.ru.md", "icons/hicolor/scalable/apps/oxibench.svg"):
            self.assertTrue((share / name).is_file(), name)
        self.assertLessEqual({"Exec=oxibench", "Terminal=true"}, {*(share / "applications/oxibench.desktop").read_text().split()})
        self.assertIn("has not chosen a licence", (share / "doc/oxibench/copyright").read_text())
        self.assertFalse((share / "oxibench/package").exists())

    def test_the_samples_open(self):
        self.oxibench("report", "/usr/share/doc/oxibench/samples/simulated-1", "--out", "report.html")


class Portable(InRoot, Case):
    root = "bare"

    def setUp(self):
        super().setUp()
        stick = self.folder / "Флешка 16 ГБ"
        stick.mkdir()
        subprocess.run(["tar", "-xf", ARCHIVE, "-C", stick], check=True)
        (self.unpacked,) = stick.iterdir()
        self.command = ["sh", self.unpacked / "oxibench"]

    def test_the_root_has_no_libraries(self):
        self.assertEqual([path.name for path in (ROOTS / "bare").rglob("*.so*")], [])

    def test_fat_can_hold_it(self):
        with tarfile.open(ARCHIVE) as archive:
            members = archive.getmembers()
        self.assertEqual([m.name for m in members if not (m.isfile() or m.isdir()) or set(m.name) & set('"*:<>?\\|')], [])
        self.assertEqual(len({member.name.lower() for member in members}), len(members))

    def test_it_runs_where_only_exe_files_may(self):
        for path in self.unpacked.rglob("*"):
            path.chmod(0o555 if path.is_dir() or path.suffix == ".exe" else 0o444)
        self.assertIn("contec-v7", self.oxibench("devices").stdout)

    def test_where_nothing_may_run_it_says_what_to_do(self):
        (self.unpacked / "lib/loader.exe").chmod(0o644)
        self.assertIn("Unpack the archive in your home folder", self.oxibench(status=1).stderr)

    def test_it_runs_through_a_link(self):
        (self.folder / "link").symlink_to(self.unpacked / "oxibench")
        self.assertIn("contec-v7", self.finish(self.start_in_root("./link", "devices")).stdout)

    def test_it_describes_common_terminals_itself(self):
        for name in "linux", "xterm-256color":
            with self.subTest(name):
                terminal = Terminal(self, "--demo", "--lang", "ru", TERM=name, TERMINFO="")
                terminal.wait_for("Выход")
                terminal.press("q")
                terminal.finish()

    def test_eight_bit_locales(self):
        for name, encoding in ("ru_RU.KOI8-R", "koi8-r"), ("ru_RU.CP1251", "cp1251"), ("ru_RU.IBM866", "cp866"):
            with self.subTest(name):
                self.env["LANG"] = name
                self.assertIn("Команды", self.finish(self.start("--help", encoding=encoding)).stdout)
                self.finish(self.start("record", "--demo", "--speed", "max", "--duration", 1, "--out", encoding,
                                       "--subject", os.fsdecode("Иванов".encode(encoding)), encoding=encoding))
                self.assertIn("subject,Иванов", (self.folder / encoding / "session.csv").read_text(encoding="utf-8"))

    def test_every_library_has_its_licence(self):
        licences = self.unpacked / "licences"
        for library in [*(self.unpacked / "lib").glob("*.so*"), Path("DejaVuSans.ttf")]:
            owners = subprocess.run(["chroot", ROOTS / "packager", "dpkg-query", "-S", f"*/{library.name}"],
                                    capture_output=True, text=True, check=True).stdout
            package = owners.split(":")[0]
            self.assertRegex((licences / f"{package}.txt").read_text(encoding="utf-8"), "(?i)copyright|licen[cs]e")
            self.assertIn(package, (licences / "README").read_text())
        self.assertTrue((licences / "common-licenses/LGPL-2.1").is_file())
