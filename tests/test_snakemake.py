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


def test_a_second_call_shards_its_work_again(shell, tmp_path):
    shell("plexrank init .")
    for alphas in ["2.1, 3, 5", "4, 6, 7"]:
        (tmp_path / "grid.yaml").write_text(GRID.replace("2.1, 3, 5", alphas))
        printed = shell("snakemake --cores 2 --config shards=3 experiments=grid.yaml out=2024")
        assert printed.count("done: 2 computed, 0 up to date") == 3
    assert (tmp_path / "2024/grid/runs/dataset=synthetic,f.alpha=7").is_dir()
