"""What every model that is fitted to rows of data has in common."""

from dataclasses import dataclass, field
from typing import TypeVar

import pandas as pd

from linreg_teach._display import Printed
from linreg_teach._errors import warn
from linreg_teach._model.design import Design


@dataclass(frozen=True, eq=False, repr=False)
class FittedModel(Printed):
    """The base of `Fit`, `Estimate`, `Tree` and the others. Each defines `fitted`."""

    _design: Design
    _warnings: tuple[str, ...] = field(default=(), kw_only=True)

    @property
    def formula(self) -> str:
        """The model as text."""
        return self._design.recipe.formula.text

    @property
    def n(self) -> int:
        """The number of rows used."""
        return len(self._design.y)

    @property
    def dropped(self) -> pd.Index:
        """The labels of the rows that were not used."""
        return self._design.dropped

    @property
    def fitted(self) -> pd.Series:
        raise NotImplementedError

    @property
    def residuals(self) -> pd.Series:
        """The response less the fitted values."""
        return (self._design.y - self.fitted).rename("residuals")

    @property
    def notes(self) -> tuple[str, ...]:
        """What a reader of the results must know. They are printed with the fit."""
        return (*self._design.cautions, *self._warnings)


_Model = TypeVar("_Model", bound=FittedModel)


def announced(model: _Model) -> _Model:
    """The model, with its notes issued as one warning."""
    warn(model.notes)
    return model
