"""Draws a chart in a workbook that is open in Excel."""

from collections.abc import Callable, Mapping
from typing import Any

from .._report.page import CHART_HEIGHT, CHART_WIDTH, Axis, Cells, Chart, Series, reference
from .._report.styles import NAVY, RULE

_POINTS_PER_PIXEL = 0.75
_BARS, _LINES, _MARKERS = 57, 75, -4169
_MARKER_STYLES = {"circle": 8, "square": 1, "triangle": 3}
_CATEGORY_AXIS, _VALUE_AXIS = 1, 2
_SOLID, _DASHED = 1, 4
_AT_MAXIMUM, _LABELS_LOW, _LEGEND_BELOW, _GAPS = 2, -4134, -4107, 1


def bgr(color: str) -> int:
    return int.from_bytes(bytes.fromhex(color[1:]), "little")


def add_chart(
    sheets: Mapping[str, Any], name: str, corner: tuple[int, int], chart: Chart, local: Callable[[str], str]
) -> None:
    """`sheets` are COM objects, and the chart goes on the one with this name."""
    anchor = sheets[name].Range(reference(*corner))
    size = (CHART_WIDTH * _POINTS_PER_PIXEL, CHART_HEIGHT * _POINTS_PER_PIXEL)
    drawn = sheets[name].ChartObjects().Add(anchor.Left, anchor.Top, *size).Chart
    # A new chart may have taken series from whatever was selected.
    while drawn.SeriesCollection().Count:
        drawn.SeriesCollection(1).Delete()
    drawn.ChartType = _BARS if chart.is_bars else _LINES
    for series in chart.series:
        _add_series(sheets, drawn.SeriesCollection().NewSeries(), series)
    drawn.DisplayBlanksAs = _GAPS
    drawn.HasTitle = drawn.HasLegend = True
    title = drawn.ChartTitle
    title.Text = chart.title
    title.Font.Size, title.Font.Color = 12, bgr(NAVY)
    drawn.Legend.Position = _LEGEND_BELOW
    across, values = drawn.Axes(_CATEGORY_AXIS), drawn.Axes(_VALUE_AXIS)
    _set_axis(across, chart.x, local)
    _set_axis(values, chart.y, local)
    across.HasMajorGridlines, values.HasMajorGridlines = False, True
    values.MajorGridlines.Format.Line.ForeColor.RGB = bgr(RULE)
    across.TickLabelPosition = _LABELS_LOW
    if chart.is_bars:
        across.ReversePlotOrder, across.Crosses = True, _AT_MAXIMUM
        group = drawn.ChartGroups(1)
        group.Overlap, group.GapWidth = 100, 50


def _add_series(sheets: Mapping[str, Any], drawn: Any, series: Series) -> None:
    def cells(run: Cells) -> Any:
        return sheets[run.sheet].Range(reference(run.row, run.column, run.count))

    drawn.Values, drawn.XValues, drawn.Name = cells(series.y), cells(series.x), series.name
    color = bgr(series.color)
    if series.look == "bar":
        drawn.InvertIfNegative = False
        drawn.Format.Fill.ForeColor.RGB = color
    elif series.look in _MARKER_STYLES:
        drawn.ChartType = _MARKERS
        drawn.MarkerStyle, drawn.MarkerSize = _MARKER_STYLES[series.look], 10
        drawn.MarkerBackgroundColor = drawn.MarkerForegroundColor = color
    else:
        drawn.ChartType = _LINES
        line = drawn.Format.Line
        line.ForeColor.RGB = color
        line.Weight = 0.75 if series.look == "thin" else 2
        line.DashStyle = _SOLID if series.look == "line" else _DASHED


def _set_axis(drawn: Any, axis: Axis, local: Callable[[str], str]) -> None:
    drawn.HasTitle = bool(axis.title)
    if axis.title:
        drawn.AxisTitle.Text = axis.title
        drawn.TickLabels.NumberFormatLocal = local(axis.number_format)
    if axis.high is not None:
        drawn.MaximumScale = axis.high
    if axis.low is not None:
        drawn.MinimumScale = axis.low
