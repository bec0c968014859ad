"""A check that holds for one seed only is caught, and what moved is shown."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools import refresh, seeds


def test_it_reports_what_moved_and_the_check_that_was_lucky(tmp_path):
    path = tmp_path / "lucky.ipynb"
    cells = [
        new_code_cell("import numpy as np\nimport linreg_teach as lt\nprint(2 + 2)"),
        new_code_cell("draw = np.random.default_rng(0).normal()\nprint(draw)"),
        new_markdown_cell("The draw is small.\n\n## Next\n\nMore."),
        new_code_cell("assert abs(draw - 0.1257) < 1e-4"),
        new_code_cell(
            "print(lt.cross_validate(lt.lm('dist ~ .', lt.load('cars'))).mse)"
        ),
        new_code_cell("assert np.random.default_rng(0).normal() == draw"),
    ]
    nbformat.write(new_notebook(cells=cells), path)
    refresh.refresh(path)
    before = path.read_bytes()

    moved, raised = seeds.compare(path, range(1, 3))

    assert [report.split()[3] for report in moved] == ["2", "4", "5"]
    assert moved[0].endswith("--- text\nThe draw is small.")
    assert len(set(moved[0].splitlines()[2:7:2])) == 3
    assert raised == [
        f"lucky, cell 4 ({cells[3].id}), seed {k}: AssertionError" for k in [1, 2]
    ]
    assert path.read_bytes() == before
