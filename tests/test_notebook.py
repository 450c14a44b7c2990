"""The notebook runs, and prints what it shows."""

import ast
import json

import pytest

from tests.support import ROOT


def shown(cell):
    """The text of a cell's outputs. That of a picture or a sheet is left out."""
    for output in cell["outputs"]:
        data = output.get("data", {})
        if not data.keys() & {"image/png", "text/html"}:
            yield "".join(output.get("text") or data["text/plain"])


@pytest.mark.heavy
@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
def test_the_notebook(tmp_path, monkeypatch, capsys):
    pytest.importorskip("matplotlib").use("Agg")
    monkeypatch.chdir(tmp_path)
    cells = json.loads((ROOT / "docs/tour.ipynb").read_text(encoding="utf-8"))["cells"]
    names, pictures = {}, 0
    for cell in (cell for cell in cells if cell["cell_type"] == "code"):
        *statements, last = ast.parse("".join(cell["source"])).body
        exec(compile(ast.Module(statements, []), "cell", "exec"), names)
        value = eval(compile(ast.Expression(last.value), "cell", "eval"), names)
        if value is not None and not hasattr(value, "_repr_html_"):
            print(repr(value))
        assert capsys.readouterr().out.split() == " ".join(shown(cell)).split()
        kinds = {kind for output in cell["outputs"] for kind in output.get("data", ())}
        pictures += any(kind.startswith("image/") for kind in kinds)
    assert pictures == 3
    assert (tmp_path / "cube.txt").read_text().splitlines()[2] == "3 2"
