"""`diagnose`: the diagnostics of Part IV, boiled down to the findings that matter."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from linreg_teach._calls.diagnostics import _findings
from linreg_teach._calls.diagnostics._dependence import (
    Layout,
    correlated_errors,
    read_layout,
)
from linreg_teach._calls.diagnostics._findings import Finding
from linreg_teach._calls.diagnostics._response_kind import (
    binary_response,
    bounded_notes,
)
from linreg_teach._calls.diagnostics.influence import influence_table
from linreg_teach._display import Printed, Report
from linreg_teach._display.report import Paragraphs
from linreg_teach._errors import RegressionError, RegressionWarning
from linreg_teach._model.access import (
    design_of,
    whitening_of,
)
from linreg_teach._model.describing import cautions_of
from linreg_teach._model.fit import Fit
from linreg_teach._model.fitting import fit_design
from linreg_teach._model.parts import with_rows
from linreg_teach._model.rows import require_residuals, whitening_notes
from linreg_teach._types import Mask

# Faults in the shape of the mean or of the errors, which the response's kind can cause.
_SHAPE = ("curvature", "unequal variances", "non-normal errors")
_FEW_DF = 15
_GROSS = 7  # an R-student


@dataclass(frozen=True, repr=False)
class Diagnosis(Printed):
    """What `diagnose` returns. It prints as a report.

    - `.formula`: the model as text.
    - `.findings`: a `Finding` for each thing that is wrong, in the order in which to
      mend them.
    - `.notes`: the cautions that are printed with it.
    """

    formula: str
    findings: tuple[Finding, ...]
    notes: tuple[str, ...]

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kind of each finding."""
        return tuple(finding.kind for finding in self.findings)

    def _report(self) -> Report:
        parts = [
            Paragraphs(
                f"{place}. {finding.kind.capitalize()}. {finding.message}",
                f"Evidence: {finding.evidence}",
                f"Remedy: {finding.remedy} See Chapter {finding.chapter}.",
            )
            for place, finding in enumerate(self.findings, 1)
        ]
        clean = Paragraphs(
            "Nothing stands out. Look at the residual plots all the same."
        )
        return Report(f"Diagnosis: {self.formula}", parts or [clean], self.notes)


def diagnose(fit: Fit, *, order: Any = None, groups: Any = None) -> Diagnosis:
    """What is wrong with a fit, in plain words, with evidence, remedy and chapter.

    It looks for outliers, influential rows, curvature, unequal variances, errors that
    are correlated in the order of the rows, non-normal errors and collinearity. Its
    p-values allow for the several terms that one check tries. Chapter 17 gives the
    rules, and measures how often they raise a false alarm.

    A response with only two values is a finding in itself, and replaces the checks that
    it is bound to fail. Rows that are sorted by the response are not checked for
    correlation in that order.

    - `order`: each row's time or place, as numbers or dates, or the name of a term that
      holds it. Neighbours are then those in this order, and not in that of the rows.
    - `groups`: a label for each row, or the name of a term. It adds a check of whether
      the rows of one group have similar errors, and `order` then runs within each.

    Taught in Chapter 17. Mathematics: `rstudent` in diagnostics/residuals.py;
    `cooks_distance` in diagnostics/deletion.py; `variance_score` in
    diagnostics/spread.py; `durbin_watson_statistic` in diagnostics/serial.py;
    `log_generalised_inflation` in diagnostics/inflation.py.

    >>> from linreg_teach import lm, load
    >>> diagnose(lm("y ~ .", load("cement"))).kinds
    ('collinearity',)
    """
    require_residuals(fit, "diagnose", whitened=True)
    layout, binary = read_layout(fit, order, groups), binary_response(fit)
    influence = influence_table(fit)
    flagged = _findings.outlying(fit, influence) & (binary is None)
    notes = [*cautions_of(fit), *influence._notes, *whitening_notes(fit)]
    rest = _without_outliers(fit, flagged)
    if not rest.sse:
        notes.append("The other rows fit perfectly, so they have no errors to check.")
    elif rest is not fit:
        notes.append("The assumptions were checked with the outliers set aside.")

    found, checks = {}, _checks(layout if rest is fit else layout.of(~flagged))
    for kind, check in checks.items() if rest.sse else ():
        if binary and kind in _SHAPE:
            continue
        try:
            with warnings.catch_warnings():  # they would repeat the notes above
                warnings.simplefilter("ignore", RegressionWarning)
                found[kind] = check(rest)
        except RegressionError as error:
            notes.append(f"Not checked for {kind}. {error}")
    if found.get("curvature") or found.get("unequal variances"):
        found["non-normal errors"] = None  # either distorts the residuals' shape

    rows = [
        _findings.outliers(influence, flagged),
        _findings.influential(fit, influence, flagged),
    ]
    # A fault of the model makes mild outliers, so it comes before all but gross ones.
    gross = (abs(influence["rstudent"]) > _GROSS).any() and rest is not fit
    ordered = [*rows, *found.values()] if gross else [*found.values(), *rows]
    findings = tuple(filter(None, [binary, *ordered, _findings.collinear_terms(fit)]))
    if not binary:
        notes += bounded_notes(fit, any(map(found.get, _SHAPE)))
    if not fit.has_intercept and fit.rank > 1:
        notes.append(
            "With no intercept the cut-off for a VIF does not apply, so near "
            "collinearity was not checked. Use collinearity(fit)."
        )
    if len(findings) > 1:
        notes.append("One fault can raise several alarms. Mend one and diagnose again.")
    if fit.df_resid < _FEW_DF:
        notes.append("With so few rows to spare, only a gross fault would show.")
    return Diagnosis(fit.formula, findings, tuple(notes))


def _checks(layout: Layout) -> dict[str, Callable[[Fit], Finding | None]]:
    return {
        "curvature": _findings.curvature,
        "unequal variances": _findings.unequal_variances,
        "correlated errors": partial(correlated_errors, layout=layout),
        "non-normal errors": _findings.non_normal_errors,
    }


def _without_outliers(fit: Fit, flagged: Mask) -> Fit:
    """The fit to the other rows, if the outliers are few and leave errors to study."""
    if whitening_of(
        fit
    ):  # a whitened row is no row of the data, so it cannot be set aside
        return fit
    if not 0 < flagged.sum() <= min(max(3, fit.n // 100), fit.df_resid - 1):
        return fit
    return fit_design(with_rows(design_of(fit), ~flagged))
