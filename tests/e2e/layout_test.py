"""The layout of src/: headers that compile, tags that mean one thing, and folders in order.

Each check is a function from a source tree to its faults, and is also tried on a tree that has some.
"""
import graphlib
import re
import shlex
import subprocess
from collections import defaultdict
from pathlib import Path

from harness import BUILD, TOP, Case

POSIX_HEADER = re.compile(r"(unistd|fcntl|dirent|poll|pthread|signal|termios|sys/.*)\.h")
POSIX_FOLDERS = "base/os/", "port/"
COMMENT = r"/\*.*?\*/|//[^\n]*"
STRING = r'"(?:\\.|[^"\\\n])*"' + r"|'(?:\\.|[^'\\\n])+'"


def sources(src, pattern="*.[ch]"):
    """The text of each file without its comments, by its path within `src`."""
    return {path.relative_to(src): re.sub(f"({STRING})|{COMMENT}", r"\1", path.read_text(encoding="utf-8"), flags=re.S)
            for path in sorted(src.rglob(pattern))}


def includes(src, opening='"'):
    for path, text in sources(src).items():
        for header in re.findall(rf'^\s*#\s*include\s*{opening}(.*)[">]', text, re.M):
            yield path, Path(header)


def compiler_faults(src, units):
    """The build's own compiler and flags, with `src` searched first."""
    def make(*arguments):
        return subprocess.run(["make", "-s", "--no-print-directory", *arguments], cwd=BUILD, capture_output=True, text=True, check=True).stdout

    compiler, flags = make("--eval=compiler: ; @echo $(CC)", "compiler"), make("compile-flags")
    command = [*shlex.split(compiler), f"-I{src}", *shlex.split(flags), "-fsyntax-only", "-Werror", *units]
    done = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=False)
    return [line for line in done.stderr.splitlines() if "error" in line] or [done.stderr] * bool(done.returncode)


def headers_that_fail_alone(src, scratch):
    units = [scratch / f"alone-{i}.c" for i, _ in enumerate(sources(src, "*.h"))]
    for unit, header in zip(units, sources(src, "*.h")):
        unit.write_text(f'#include "{header}"\n')
    return compiler_faults(src, units)


def headers_that_clash(src, scratch):
    unit = scratch / "together.c"
    unit.write_text("".join(f'#include "{header}"\n' for header in sources(src, "*.h")))
    return compiler_faults(src, [unit])


def repeated_tags(src):
    places = defaultdict(list)
    for path, text in sources(src).items():
        for tag in re.findall(r"\b(?:struct|enum|union)\s+(\w+)\s*(?:\{|ARRAY_OF\b)", re.sub(STRING, "", text)):
            places[tag].append(str(path))
    return [f"{tag}: {' '.join(paths)}" for tag, paths in sorted(places.items()) if len(paths) > 1]


def includes_out_of_order(src):
    order = re.findall(r"^include src/(\w+)/sources\.mk$", (src / "sources.mk").read_text(), re.M)
    unlisted = sorted({path.parts[0] for path in sources(src)} - set(order))
    return [f"{folder} is not in sources.mk" for folder in unlisted] or [
        f"{path} includes {header}" for path, header in includes(src)
        if header.parts[0] not in order[:order.index(path.parts[0]) + 1] or ".." in header.parts]


def includes_of_parents(src):
    return [f"{path} includes {header}" for path, header in includes(src) if header.parent in path.parent.parents]


def cycles_of_siblings(src):
    """An include ties the two folders at which the paths part."""
    uses = defaultdict(set)
    for path, header in includes(src):
        for depth, (own, other) in enumerate(zip(path.parent.parts, header.parent.parts), 1):
            if own != other:
                uses["/".join(path.parts[:depth])].add("/".join(header.parts[:depth]))
                break
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return [" and ".join(sorted(set(error.args[1])))]
    return []


def misplaced_posix_headers(src):
    return [f"{path} includes {header}" for path, header in includes(src, "<")
            if POSIX_HEADER.fullmatch(str(header)) and not str(path).startswith(POSIX_FOLDERS)]


class Source(Case):
    SRC = TOP / "src"

    def assert_none(self, faults):
        self.assertFalse(faults, "\n" + "\n".join(faults))

    def test_every_header_compiles_alone(self):
        self.assert_none(headers_that_fail_alone(self.SRC, self.folder))

    def test_all_headers_compile_together(self):
        self.assert_none(headers_that_clash(self.SRC, self.folder))

    def test_a_tag_means_one_thing(self):
        self.assert_none(repeated_tags(self.SRC))

    def test_a_folder_includes_only_those_before_it(self):
        self.assert_none(includes_out_of_order(self.SRC))

    def test_no_subfolder_includes_its_parent(self):
        self.assert_none(includes_of_parents(self.SRC))

    def test_sibling_folders_have_no_cycle(self):
        self.assert_none(cycles_of_siblings(self.SRC))

    def test_posix_stays_in_its_folders(self):
        self.assert_none(misplaced_posix_headers(self.SRC))


class Checks(Case):
    def tree(self, files):
        self.write("src/sources.mk", "include src/base/sources.mk\ninclude src/top/sources.mk\n")
        for name, text in files.items():
            self.write(f"src/{name}", text + "\n")
        return self.folder / "src"

    def test_a_header_that_leans_on_another_is_found(self):
        src = self.tree({"base/a.h": "#include <stddef.h>", "base/b.h": "size_t count(void);"})
        self.assertRegex(headers_that_fail_alone(src, self.folder)[0], r"base/b\.h.*size_t")
        self.assertEqual(headers_that_clash(src, self.folder), [])

    def test_headers_that_clash_are_found(self):
        src = self.tree({"base/a.h": "enum { LIMIT };", "base/b.h": "enum { LIMIT };"})
        self.assertRegex(headers_that_clash(src, self.folder)[0], r"base/b\.h.*LIMIT")
        self.assertEqual(headers_that_fail_alone(src, self.folder), [])

    def test_a_repeated_tag_is_found(self):
        src = self.tree({"base/a.c": 'struct run {int a;}; struct once; /* struct once {} */ char *s = "/* enum once {";\nenum runs {A};',
                         "top/b.h": "union run\n{int b;}; struct once {int c;}; struct runs ARRAY_OF(int);"})
        self.assertEqual(repeated_tags(src), ["run: base/a.c top/b.h", "runs: base/a.c top/b.h"])

    def test_an_include_out_of_order_and_an_unlisted_folder_are_found(self):
        src = self.tree({"base/a.c": '#include "top/b.h"', "top/b.h": '#include "base/a.h"\n#include "top/c.h"'})
        self.assertEqual(includes_out_of_order(src), ["base/a.c includes top/b.h"])
        self.assertEqual(includes_out_of_order(self.tree({"new/c.c": ""})), ["new is not in sources.mk"])

    def test_an_include_of_a_parent_is_found(self):
        src = self.tree({"top/x/y/a.c": '#include "top/b.h"\n#include "top/x/y/a.h"\n#include "base/c.h"', "top/b.h": '#include "top/x/y/a.h"'})
        self.assertEqual(includes_of_parents(src), ["top/x/y/a.c includes top/b.h"])

    def test_a_cycle_of_siblings_is_found(self):
        src = self.tree({"top/x/deep/a.c": '#include "top/y/b.h"', "top/y/b.h": '#include "top/z/c.h"'})
        self.assertEqual(cycles_of_siblings(src), [])
        self.assertEqual(cycles_of_siblings(self.tree({"top/z/c.h": '#include "top/x/d.h"'})), ["top/x and top/y and top/z"])

    def test_a_posix_header_out_of_place_is_found(self):
        src = self.tree({"base/os/a.c": "#include <unistd.h>", "base/b.c": "#include <stdio.h>\n#include <sys/stat.h>"})
        self.assertEqual(misplaced_posix_headers(src), ["base/b.c includes sys/stat.h"])
