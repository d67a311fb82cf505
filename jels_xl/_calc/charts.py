"""Draws a chart in a workbook that is open in LibreOffice."""

from collections.abc import Callable

from .._report.page import CHART_HEIGHT, CHART_WIDTH, Axis, Cells, Chart, Series, reference
from .._report.styles import NAVY, RULE
from .formulas import in_calcs_spelling
from .remote import Remote, color_of

# Lengths are in hundredths of a millimetre.
_PER_PIXEL, _THIN, _THICK, _MARKER_SIZE = 26.46, 26, 70, 330
_MARKERS = {"square": 0, "triangle": 3, "circle": 8}
_GAPS = 0


def add_chart(
    office: Remote,
    document: Remote,
    sheet: Remote,
    corner: tuple[int, int],
    chart: Chart,
    number_format: Callable[[str], int],
) -> None:
    at, charts = sheet.getCellByPosition(*corner[::-1]).Position, sheet.getCharts()
    size = (round(CHART_WIDTH * _PER_PIXEL), round(CHART_HEIGHT * _PER_PIXEL))
    name = f"{sheet.getName()} {charts.getCount() + 1}"
    charts.addNewByName(name, office.struct("awt.Rectangle", at.X, at.Y, *size), [], False, False)
    drawn = charts.getByName(name).getEmbeddedObject()
    drawn.lockControllers()
    drawn.setDiagram(drawn.createInstance(f"com.sun.star.chart.{'Bar' if chart.is_bars else 'XY'}Diagram"))
    diagram, source = drawn.getDiagram(), document.createInstance("com.sun.star.chart2.data.DataProvider")
    drawn.attachDataProvider(source)
    plane = drawn.getFirstDiagram().getCoordinateSystems()[0]
    plane.getChartTypes()[0].setDataSeries([_series(office, source, series) for series in chart.series])
    drawn.getFirstDiagram().MissingValueTreatment = _GAPS
    drawn.HasMainTitle = drawn.HasLegend = True
    title = drawn.getTitle()
    title.String, title.CharHeight, title.CharColor = chart.title, 12.0, color_of(NAVY)
    legend, unfilled = drawn.getLegend(), office.enum("drawing.FillStyle", "NONE")
    legend.Alignment = office.enum("chart.ChartLegendPosition", "BOTTOM")
    legend.FillStyle, legend.LineStyle = unfilled, office.enum("drawing.LineStyle", "NONE")
    drawn.getArea().LineColor = color_of(RULE)
    diagram.getWall().FillStyle = unfilled
    if chart.is_bars:
        _lay_out_bars(office, diagram, plane, _labelled(office, source, chart.series[0].x, "categories"))
    _set_axis(diagram, "X", chart.x, number_format)
    _set_axis(diagram, "Y", chart.y, number_format)
    diagram.getXAxis().LabelPosition = office.enum("chart.ChartAxisLabelPosition", "OUTSIDE_START")
    diagram.getYMainGrid().LineColor = color_of(RULE)
    drawn.unlockControllers()


def _labelled(office: Remote, source: Remote, cells: Cells, role: str, name: str = "") -> Remote:
    address = in_calcs_spelling(reference(cells.row, cells.column, cells.count, sheet=cells.sheet))
    values = source.createDataSequenceByRangeRepresentation(address)
    values.Role = role
    labelled: Remote = office.create("com.sun.star.chart2.data.LabeledDataSequence")
    labelled.setValues(values)
    if name:
        labelled.setLabel(source.createDataSequenceByRangeRepresentation('"' + name.replace('"', '""') + '"'))
    return labelled


def _series(office: Remote, source: Remote, series: Series) -> Remote:
    drawn: Remote = office.create("com.sun.star.chart2.DataSeries")
    across = [] if series.look == "bar" else [_labelled(office, source, series.x, "values-x")]
    drawn.setData([*across, _labelled(office, source, series.y, "values-y", series.name)])
    drawn.Color = color_of(series.color)
    if series.look == "bar":
        return drawn
    symbol = office.struct("chart2.Symbol")
    if series.look in _MARKERS:
        symbol.Style, symbol.StandardSymbol = (
            office.enum("chart2.SymbolStyle", "STANDARD"),
            _MARKERS[series.look],
        )
        symbol.Size = office.struct("awt.Size", _MARKER_SIZE, _MARKER_SIZE)
        drawn.LineStyle = office.enum("drawing.LineStyle", "NONE")
    else:
        drawn.LineWidth = _THIN if series.look == "thin" else _THICK
    drawn.Symbol = symbol
    return drawn


def _lay_out_bars(office: Remote, diagram: Remote, plane: Remote, categories: Remote) -> None:
    diagram.Vertical = True
    axis = plane.getAxisByDimension(0, 0)
    scale = axis.getScaleData()
    scale.Categories, scale.Orientation = categories, office.enum("chart2.AxisOrientation", "REVERSE")
    axis.setScaleData(scale)
    values = diagram.getYAxis()
    values.Overlap, values.GapWidth = 100, 50
    values.CrossoverPosition = office.enum("chart.ChartAxisPosition", "END")


def _set_axis(diagram: Remote, letter: str, axis: Axis, number_format: Callable[[str], int]) -> None:
    drawn = getattr(diagram, f"get{letter}Axis")()
    if axis.title:
        setattr(diagram, f"Has{letter}AxisTitle", True)
        getattr(diagram, f"get{letter}AxisTitle")().String = axis.title
        drawn.LinkNumberFormatToSource, drawn.NumberFormat = False, number_format(axis.number_format)
    if axis.high is not None:
        drawn.Max = float(axis.high)
    if axis.low is not None:
        drawn.Min = float(axis.low)
