"""The tables that ship with the engine."""

from importlib.resources import files


def data_lines(name: str) -> list[str]:
    """The lines of one table in `data/`, less its comments."""
    text = files("cutter_engine").joinpath("data", name).read_text("utf-8")
    return [line for line in text.splitlines() if line and not line.startswith("#")]
