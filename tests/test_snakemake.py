GRID = """version: 1
dataset: [florentine, synthetic]
measures: [{ kind: f, alpha: [2.1, 3, 5] }, agg_deg]
analyses: [top, isim]
"""


def files(folder):
    wanted = (path for path in folder.rglob("*") if path.is_file() and ".plexrank" not in path.parts)
    return {path.relative_to(folder): path.read_bytes() for path in wanted if "timing" not in path.name}


def test_snakemake_gives_the_bytes_of_one_run(shell, tmp_path):
    (tmp_path / "grid.yaml").write_text(GRID)
    shell("plexrank init .; plexrank run grid.yaml --out whole")
    printed = shell("snakemake --cores 2 --config shards=4 experiments=grid.yaml out=parts")
    assert "up to date" in printed.split("Report")[0].strip().splitlines()[-1]
    assert len(files(tmp_path / "whole")) > 50
    assert files(tmp_path / "parts") == files(tmp_path / "whole")
