"""A long table a run of rows at a time, each both as rows and as columns."""

from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest
from typing import Any

from ..cells.grid import Cell, Grid, Row
from ..files.text import TextRows

_RUN = 4_000


class _RowsOf(Sequence[Row]):
    def __init__(self, columns: list[Sequence[Cell]]) -> None:
        self._columns = columns

    def __len__(self) -> int:
        return len(self._columns[0])

    def __getitem__(self, index: Any) -> Any:
        return [column[index] for column in self._columns]


def runs_from(grid: Grid, start: int, width: int) -> Iterator[tuple[Sequence[Row], list[Sequence[Cell]]]]:
    """There are at least `width` columns."""
    source, in_memory = grid.rows_from(start), len(grid.head) - start
    while True:
        is_past_head = in_memory < 0
        if (
            is_past_head
            and isinstance(grid.rest, TextRows)
            and (plain := grid.rest.plain_columns(_RUN, width))
        ):
            yield _RowsOf(plain), plain
        elif run := list(islice(source, _RUN)):
            columns: list[Sequence[Cell]] = list(zip_longest(*run, fillvalue=""))
            in_memory -= len(run)
            yield run, columns + [[""] * len(run)] * (width - len(columns))
        else:
            return
