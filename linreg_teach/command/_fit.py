"""`linreg-teach fit`: from a file and a formula to a summary and a diagnosis."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

from linreg_teach._calls.diagnostics.diagnose import diagnose
from linreg_teach._calls.inference.summary import summary
from linreg_teach._display import Report
from linreg_teach._errors import unknown, warn
from linreg_teach._model.design import build_design
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design
from linreg_teach.command import _file_flags, _saving
from linreg_teach.command._printing import show

_DESCRIPTION = """\
Fit a linear model by least squares to the table in a file. Print the
coefficients with their tests, and what the diagnostics find."""
_EPILOG = """\
examples:
  %(prog)s plots.csv "grain ~ nitrogen"
  %(prog)s plots.xlsx "log(grain) ~ ." --report plots.html
  %(prog)s means.txt "y ~ x + I(x^2)" --weights n --missing -99

A name with spaces goes between backticks. Except in Windows' cmd, the formula
then needs single quotes: 'time ~ `load (kg)`'. A formula is code: use only
one that you trust. The exit status is 1 for bad input and 2 for bad usage."""


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser(
        "fit",
        help="fit a model to a file, and diagnose it",
        usage="%(prog)s FILE FORMULA [options]",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,  # or a new flag could break somebody's script
    )
    add = parser.add_argument
    add("file", metavar="FILE", help="CSV, TSV, whitespace-separated text or xlsx")
    add("formula", metavar="FORMULA", help='the model, in quotes: "y ~ x + z"')
    add("--weights", metavar="COLUMN", help="a column of weights (inverse variances)")
    add(
        "--report",
        metavar="FILE.html",
        help="also write one page with the summary, intervals, ANOVA, findings and "
        "plots",
    )
    _file_flags.add_flags(parser)
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> None:
    source, target = Path(arguments.file), None
    if arguments.report is not None:
        target = _saving.destination(arguments.report, source)
    table, row_names, notes = _file_flags.read_file(arguments)
    # At once, since what was skipped may be the cause of an error below.
    warn(notes)
    if arguments.weights not in (None, *table.columns):
        raise unknown("column of weights", arguments.weights, table.columns)
    if row_names is not None:
        table = table.set_axis(row_names)
    # Not `lm`, whose warning would repeat the notes of the summary.
    fit = fit_design(build_design(arguments.formula, table, arguments.weights, True))
    labels = "its line" if row_names is None else "its name"
    labels = f"Each row is called by {labels} in the file."
    results, diagnosis = summary(fit)._report(), _diagnosis(fit)
    if target:  # before printing, which a closed pipe would cut short
        from linreg_teach.command._report import page  # matplotlib is slow to import

        about = [labels]
        if arguments.weights:
            about.append(f"The weights are the column {arguments.weights!r}.")
        _saving.save(page(fit, results, diagnosis, source.name, notes, about), target)
    show(f"{results.text()}\n\n{diagnosis.text()}\n\n{labels}")
    if target:
        show(f"The report is in {arguments.report}")


def _diagnosis(fit: Fit) -> Report:
    """The findings, without the notes that the summary has given."""
    if not fit.sse:
        return Report(f"Diagnosis: {fit.formula}", ["There are no residuals to check."])
    report = diagnose(fit)._report()
    return replace(report, notes=[n for n in report.notes if n not in fit.notes])
