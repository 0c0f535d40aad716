"""The docstrings, signatures and reprs that a user sees."""

import ast
import doctest
import inspect
import pydoc
import re
import typing
from pathlib import Path

import fogtab
import pytest
from numpy.typing import ArrayLike


def public_objects():
    for name in fogtab.__all__:
        if name == "__version__":
            continue
        yield name, (value := getattr(fogtab, name))
        if inspect.isclass(value):
            # The fields of a NamedTuple are described in the docstring of its class.
            members = vars(value).keys() - {*getattr(value, "_fields", ())}
            for member in sorted(member for member in members if not member.startswith("_")):
                yield f"{name}.{member}", getattr(value, member)


PUBLIC = dict(public_objects())
CALLABLES = [name for name, value in PUBLIC.items() if callable(value)]
FUNCTIONS = [name for name, value in PUBLIC.items() if inspect.isfunction(value)]
EXAMPLES = [name for name, value in PUBLIC.items() if ">>>" in (value.__doc__ or "")]


def sections(value):
    """Return the sections of a NumPy-style docstring by title."""
    _, *parts = re.split(r"^(\w+)\n-{3,}\n", inspect.getdoc(value), flags=re.MULTILINE)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def test_everything_public_has_a_summary_line():
    for name, value in PUBLIC.items():
        assert inspect.cleandoc(value.__doc__ or " ").split("\n")[0].endswith("."), name


@pytest.mark.parametrize("name", CALLABLES)
def test_a_docstring_describes_each_argument_once(name):
    section = sections(PUBLIC[name])["Attributes" if name == "Stretch" else "Parameters"]
    headings = re.findall(r"^(\S.*?) : ", section, flags=re.MULTILINE)
    described = [word.lstrip("*") for heading in headings for word in heading.split(", ")]
    arguments = inspect.signature(PUBLIC[name]).parameters.keys() - {"self"}
    assert sorted(described) == sorted(arguments)


def test_set_weather_lists_the_arguments_that_it_takes():
    listed = re.findall(r"`(\w+)`", sections(fogtab.Band.set_weather)["Parameters"])
    assert {*listed} - {"link"} == fogtab._band._WEATHER_ARGUMENTS


def test_a_docstring_names_every_key_of_the_result():
    path = {"elevation_deg": 30, "height_km": 5, "fog_top_km": 0.2}
    link = {"frequency_ghz": 300, "fog": "any", "power_dbm": 0, "sensitivity_dbm": -170, **path}
    weather = {"visibility_km": 0.1, "rain_mm_h": 1, "clouds": [(1, 2, 0.1)]}
    km = [0.05 * 1.1**row for row in range(30)]
    for function, result in [
        (fogtab.quantities, fogtab.quantities(300, 0.1, "any")),
        (fogtab.LinkTable.parts, fogtab.LinkTable(300).parts()),
        (fogtab.link, fogtab.link(**link, **weather)),
        (fogtab.availability, fogtab.availability({"visibility_km": km}, **link)),
        (fogtab.fit, fogtab.fit({"visibility_km": km, "lwc_g_m3": [0.01 / v for v in km]})),
    ]:
        assert result.keys() - re.findall(r"`(\w+)`", sections(function)["Returns"]) == set()


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_in_a_docstring_run(name):
    test = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, {}, name, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted and not outcome.failed


def test_the_examples_in_the_readme_run():
    readme = Path(__file__).parents[1] / "README.md"
    outcome = doctest.testfile(str(readme), module_relative=False, encoding="utf-8")
    assert outcome.attempted and not outcome.failed


def test_the_stub_has_the_docstrings_of_the_rust_classes():
    stub = Path(fogtab.__file__).with_name("_native.pyi").read_text(encoding="utf-8")
    classes = {node.name: node for node in ast.parse(stub).body if isinstance(node, ast.ClassDef)}
    for name, value in PUBLIC.items():
        owner, _, member = name.partition(".")
        if owner in ("Table", "Lines"):
            members = {getattr(node, "name", None): node for node in classes[owner].body}
            node = members[member] if member else classes[owner]
            assert ast.get_docstring(node) == inspect.getdoc(value), name


@pytest.mark.parametrize("name", CALLABLES)
def test_help_opens_with_a_short_signature(name):
    printed = pydoc.render_doc(PUBLIC[name], renderer=pydoc.plaintext)
    summary = inspect.getdoc(PUBLIC[name]).split("\n")[0]
    assert printed.index(summary) < (3500 if name == "link" else 1500)
    assert "numpy._typing" not in printed and "ForwardRef" not in printed


def test_the_annotations_are_kept_and_resolve():
    for name in FUNCTIONS:
        arguments = inspect.signature(PUBLIC[name]).parameters.keys() - {"self"}
        assert typing.get_type_hints(PUBLIC[name]).keys() == {*arguments, "return"}, name
    assert typing.get_type_hints(fogtab.link)["distance_km"] == ArrayLike | None


def test_the_repr_of_a_table_tells_lists_from_ranges():
    paper = repr(fogtab.Table("paper"))
    assert '"wavelength_um": only [30.0, 100.0, 300.0, 500.0]' in paper
    assert '"frequency_ghz": only [599.58' in paper
    assert '"temperature_c": any, "visibility_km": (0.01, 10.0)' in paper
    assert '"frequency_ghz": (10.0, 15000.0)' in repr(fogtab.Table("thz"))
    spec = f"frequency = '300 GHz'\ntemperature = {[f'{celsius} C' for celsius in range(9)]}"
    assert '"temperature_c": only 9 values from 0.0 to 8.0' in repr(fogtab.generate(spec))
