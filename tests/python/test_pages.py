"""The manual's page, the notebook and the docstrings run as they stand."""

import doctest
import importlib
import pkgutil
import re

import nbclient
import nbformat

import plexrank


def test_the_page_and_the_readme(checkout):
    for page, least in [("docs/python.md", 4), ("README.md", 1)]:
        blocks = re.findall(r"```python\n(.*?)```", (checkout / page).read_text(), re.S)
        assert len(blocks) >= least
        exec("".join(blocks), {})


def test_the_notebook(checkout):
    notebook = nbformat.read(checkout / "docs/tour.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=".")
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in data for data in shown) and any("<table>" in data.get("text/html", "") for data in shown)


def test_the_docstrings():
    names = ["plexrank", *(f"plexrank.{module.name}" for module in pkgutil.iter_modules(plexrank.__path__))]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(outcome.failed for outcome in outcomes) == 0 and sum(outcome.attempted for outcome in outcomes) > 20
