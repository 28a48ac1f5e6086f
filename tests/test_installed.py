import hashlib
import io
import json
import re

import jsonschema
import pandas as pd
import pytest
import yaml


def test_the_tutorial_runs_word_for_word(shell, checkout, tmp_path):
    blocks = re.findall(r"```sh\n(.*?)```", (checkout / "docs/tutorial.md").read_text(), re.S)
    assert len(blocks) >= 5
    shell("".join(blocks))
    assert "Ada" in (tmp_path / "results/report.html").read_text()
    assert (tmp_path / "study/office/scatter.png").exists()


def test_a_new_project_runs_and_fits_the_schema(shell, tmp_path):
    printed = shell("plexrank init project; cd project; plexrank new mine; plexrank check --allow-missing-data")
    assert re.search(r"paper-disjoint-edges +done", printed)
    folder = tmp_path / "project/experiments"
    validator = jsonschema.Draft7Validator(json.loads((folder / "schema.json").read_text()))
    files = [yaml.safe_load(path.read_text()) for path in folder.glob("*.yaml")]
    assert len(files) > 10
    for experiment in files:
        validator.validate(experiment)
    with pytest.raises(jsonschema.ValidationError):
        validator.validate({"version": 1, "dataset": "euair", "measures": [{"kind": "f", "alpah": 3}]})


def test_the_cache_is_in_the_users_cache_folder(shell, tmp_path):
    content = b"from,to\na,b\n"
    (tmp_path / "mirror/mine").mkdir(parents=True)
    (tmp_path / "mirror/mine/mine.csv").write_bytes(content)
    file = {"name": "mine.csv", "sha256": hashlib.sha256(content).hexdigest()}
    (tmp_path / "catalog.yaml").write_text(yaml.safe_dump({"version": 1, "datasets": {"mine": {"files": [file]}}}))
    shell("PLEXRANK_CATALOG=catalog.yaml PLEXRANK_DATA_MIRROR=mirror plexrank data fetch mine")
    assert [path.read_bytes() for path in (tmp_path / "home").glob("**/plexrank/mine/mine.csv")] == [content]


def test_pandas_writes_the_input_and_reads_the_output(shell, tmp_path):
    names = ['Smith, "Al"', "東京", "two\nlines"]
    pd.DataFrame({"source": names[:2], "target": names[1:], "layer": [1.0, 2.0]}).to_csv(tmp_path / "edges.csv")
    ranked = pd.read_csv(io.StringIO(shell("plexrank rank edges.csv --format csv")))
    assert list(ranked["label"]) == [names[1], names[0], names[2]]
    assert ranked["score"].sum() == pytest.approx(1, abs=1e-15)
