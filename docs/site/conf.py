"""Sphinx settings for `make docs`."""

project = "fogtab"
copyright = "The fogtab authors"
root_doc = "README"
include_patterns = [
    "*.md",
    "api/**",
    "docs/**",
    "bench/README.md",
    "tables/water/README.md",
    "tests/reference/README.md",
]
extensions = ["autoapi.extension", "myst_parser", "sphinx.ext.napoleon"]
html_theme = "furo"
html_title = "fogtab"
highlight_language = "none"
suppress_warnings = [
    # Pygments has no lexer for CSV.
    "misc.highlighting_failure",
    # The native module's stub and the package import each other's types.
    "autoapi.python_import_resolution",
]
myst_heading_anchors = 3

# The docstrings are read from the source, so the site needs no Rust compiler.
autoapi_dirs = ["bindings/python/python/fogtab"]
autoapi_root = "api"
autoapi_add_toctree_entry = False
autoapi_options = ["members", "imported-members", "undoc-members", "show-module-summary"]
napoleon_use_ivar = True
default_role = "code"
python_maximum_signature_line_length = 100
