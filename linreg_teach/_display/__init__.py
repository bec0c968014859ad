"""How results print, in a terminal and in a notebook."""

from linreg_teach._display.numbers import number, p_value
from linreg_teach._display.report import Printed, Report, Table

__all__ = ["Printed", "Report", "Table", "number", "p_value"]
