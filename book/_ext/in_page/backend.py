"""A matplotlib backend whose `plt.show()` puts the figures in the page."""

from typing import Any

from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg

from .output import show_figures


class _Manager(FigureManagerBase):
    @classmethod
    def pyplot_show(cls, *, block: Any = None) -> None:
        show_figures()

    def show(self) -> None:
        show_figures()


class FigureCanvas(FigureCanvasAgg):
    manager_class = _Manager
