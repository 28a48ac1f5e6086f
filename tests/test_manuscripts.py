"""Tables through a real LaTeX, and figures through Poppler."""

import random
import re
import subprocess

import numpy as np
from matplotlib.image import imread

LABELS = [
    "TNF-κB",
    "ΔF508 µ",
    "Łódź Ærø Straße",
    "Đà Nẵng Wałęsa Þórður",
    "a_b & c% #1 {x} ~^\\",
    "[first] *",
    "W" * 90,
    "a very long name, " * 12,
]


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    return done.stdout


def typeset(folder, tables):
    """The text of an article with these tables, none of which may stick out of its page."""
    body = "".join(f"\\input{{{table}}}\\clearpage\n" for table in tables)
    start = "\\documentclass{article}\\usepackage{booktabs}\\pagestyle{empty}\\begin{document}"
    (folder / "article.tex").write_text(f"{start}\n{body}\\end{{document}}\n")
    run(folder, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "article.tex")
    log = (folder / "article.log").read_text(errors="replace")
    assert re.findall(r"(?:Overfull|Float too large|Missing character).*\n.*\n.*", log) == []
    return run(folder, "pdftotext", "-layout", "article.pdf", "-")


def test_every_committed_table_fits(checkout, tmp_path):
    tables = sorted((checkout / "results").rglob("*.tex"))
    assert len(tables) > 80
    assert f"Table {len(tables)}:" in typeset(tmp_path, tables)


def test_long_and_wide_tables_with_awkward_labels_lose_no_row(shell, tmp_path):
    draw, names = random.Random(1), LABELS + [f"n{number}x" for number in range(300)]
    rows = [f'{draw.randrange(3)},"{name}","{draw.choice(names)}"' for name in names * 3]
    (tmp_path / "edges.csv").write_text("layer,source,target\n" + "\n".join(rows))
    measures = ", ".join(f"{{ kind: f, alpha: {3 + step} }}" for step in range(14))
    analyses = "[{ kind: top, k: 308 }, correlation, { kind: shares, k: 100 }]"
    study = f"version: 1\ndataset: edges.csv\nmeasures: [{measures}]\nanalyses: {analyses}\n"
    (tmp_path / "study.yaml").write_text(study)
    shell("plexrank run study.yaml")
    text = typeset(tmp_path, sorted((tmp_path / "results").rglob("*.tex")))
    assert all(text.count(f"n{number}x") >= 14 for number in range(300))
    assert "TNF-κB" in text


def test_another_script_names_its_engine(shell, tmp_path):
    (tmp_path / "study.yaml").write_text(
        "version: 1\ndataset: { edges: [[1, 北京, b]] }\nmeasures: [f]\nanalyses: [top]\n"
    )
    shell("plexrank run study.yaml")
    assert (tmp_path / "results/study/top.tex").read_text().startswith("% Compile with lualatex or xelatex")


def test_a_pdf_is_the_png_as_vectors_with_its_font(shell, tmp_path):
    analyses = "analyses: [drawing, isim]\nfigure_formats: [svg, png, pdf]"
    (tmp_path / "study.yaml").write_text(f"version: 1\ndataset: florentine\nmeasures: [f, agg_deg]\n{analyses}\n")
    shell("plexrank run study.yaml && plexrank run study.yaml --threads 1 --out again")
    folder = tmp_path / "results/study"
    assert "Medici" in run(folder, "pdftotext", "drawing.pdf", "-")
    for name in ["drawing", "isim"]:
        assert (folder / f"{name}.pdf").read_bytes() == (tmp_path / f"again/study/{name}.pdf").read_bytes()
        [font] = run(folder, "pdffonts", f"{name}.pdf").splitlines()[2:]
        assert re.search(r"DejaVuSans .* yes +yes +yes", font)
        assert run(folder, "pdfimages", "-list", f"{name}.pdf").splitlines()[2:] == []
        run(folder, "pdftoppm", "-png", "-r", "192", "-singlefile", f"{name}.pdf", "poppler")
        ours, theirs = (imread(folder / f"{own}.png")[..., :3] for own in [name, "poppler"])
        assert ours.shape == theirs.shape
        assert np.abs(ours - theirs).sum() < 0.35 * (1 - ours).sum()
