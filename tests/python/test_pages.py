"""The manual's page, the notebook and the docstrings run as they stand."""

import doctest
import importlib
import pkgutil
import re
import sys

import nbclient
import nbformat

import plexrank


def run_examples(page, least):
    blocks = re.findall(r"```python\n(.*?)```", page.read_text(), re.S)
    assert len(blocks) >= least
    exec("".join(blocks), {})


def test_the_page(checkout):
    run_examples(checkout / "docs/python.md", least=4)


def test_the_readme_needs_only_what_pip_installs(checkout, monkeypatch):
    for optional in ["pandas", "polars", "pyarrow", "scipy", "networkx", "igraph"]:
        monkeypatch.setitem(sys.modules, optional, None)
    run_examples(checkout / "README.md", least=1)


def test_the_notebook(checkout):
    notebook = nbformat.read(checkout / "docs/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=".")
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in data for data in shown) and any("<table>" in data.get("text/html", "") for data in shown)


def test_the_docstrings():
    names = ["plexrank", *(f"plexrank.{module.name}" for module in pkgutil.iter_modules(plexrank.__path__))]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.failed for outcome in outcomes) == 0 and sum(outcome.attempted for outcome in outcomes) > 20
