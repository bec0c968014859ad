"""What a reader can see of a piece of text."""

import re

INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


def as_printed(text: str) -> str:
    """Text with one plain space for any gap, and nothing that cannot be seen."""
    return " ".join(INVISIBLE.sub("", text).split())
