"""The rules of docs/architecture.md that the compiler does not hold the code to."""

import graphlib
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SOURCES = sorted(ROOT.glob("*/src")) + sorted(ROOT.glob("bindings/*/src"))


def code(path):
    text = path.read_text().split("#[cfg(test)]\nmod tests")[0]
    return re.sub(r"//.*|(?<=pub)\(in [^)]*\)", "", text)


def expand(tree):
    """`a::{b, c::{d, e}}` as its paths."""
    while group := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        items = (group[1] + item.strip() for item in group[2].split(",") if item.strip())
        tree = tree.replace(group[0], ",".join(items))
    return [path.split(" as ")[0].strip().split("::") for path in tree.split(",")]


class Crate:
    def __init__(self, source):
        self.files = {}
        for path in source.rglob("*.rs"):
            parts = path.relative_to(source).with_suffix("").parts
            self.files[parts[:-1] if parts[-1] in ("mod", "lib", "main") else parts] = code(path)

    def paths(self, module, prefix=""):
        trees = re.findall(prefix + r"\buse ([^;]*);", self.files[module])
        return [path for tree in trees for path in expand(" ".join(tree.split()))]

    def home(self, module, path):
        """The module that defines what `path` names, through any re-exports."""
        if path[0] not in ("crate", "super", "self") and (*module, path[0]) not in self.files:
            return None
        for word in path:
            if word in ("crate", "super", "self"):
                module = {"crate": (), "super": module[:-1], "self": module}[word]
            elif (*module, word) in self.files:
                module = (*module, word)
            else:
                passed = [own for own in self.paths(module, r"pub\S* ") if own[-1] == word]
                return self.home(module, passed[0]) if passed else module
        return module

    def imports(self, module):
        inline = re.findall(
            r"\b(?:crate|super)(?:::\w+)+", re.sub(r"use [^;]*;", "", self.files[module])
        )
        paths = self.paths(module) + [path.split("::") for path in inline]
        return {self.home(module, path) for path in paths} - {None, module}


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.parent.name)
def test_no_files_import_each_other_even_by_way_of_others(source):
    crate = Crate(source)
    graphlib.TopologicalSorter({module: crate.imports(module) for module in crate.files}).prepare()


def test_the_check_sees_through_a_re_export(tmp_path):
    (tmp_path / "lib.rs").write_text("pub use a::A;\npub use b::{B, C};")
    (tmp_path / "a.rs").write_text("use crate::{B, C};")
    (tmp_path / "b.rs").write_text("fn f() -> crate::A {}")
    with pytest.raises(graphlib.CycleError):
        test_no_files_import_each_other_even_by_way_of_others(tmp_path)


def test_at_most_five_items_are_hidden():
    files = [path for source in SOURCES for path in source.rglob("*.rs")]
    assert sum(code(path).count("#[doc(hidden)]") for path in files) <= 5
