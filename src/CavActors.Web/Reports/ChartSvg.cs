using System.Net;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CavActors.Web.Reports;

internal static class ChartSvg
{
    private const int WidthPx = 760;
    private const int HeightPx = 400;
    private const string Glyphs = "●■▲◆";

    // Okabe and Ito's palette, which colour-blind readers can tell apart. Markers differ too, for print.
    private static readonly string[] Colours = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#777777"];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    /// <summary>In HTML, since the library has to guess the width of text and cuts its own legend short.</summary>
    public static string Legend(Chart chart) => chart.Series.Count < 2 ? "" : string.Concat(chart.Series.Select((series, index) =>
        $"""<span class="key"><b style="color:{Colours[index % Colours.Length]}">{Glyphs[index % Glyphs.Length]}</b> """
        + $"{WebUtility.HtmlEncode(series.Name)}</span> "));

    /// <summary>An svg element that scales with the page.</summary>
    public static string Of(Chart chart)
    {
        var model = new PlotModel
        {
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 14,
            PlotAreaBorderColor = OxyColors.Gray,
        };
        model.Axes.Add(Axis(chart, AxisPosition.Bottom));
        model.Axes.Add(Axis(chart, AxisPosition.Left));
        if (chart.IsScatter || chart.ReferenceY is not null)
        {
            model.Annotations.Add(
                new LineAnnotation { Slope = chart.IsScatter ? 1 : 0, Intercept = chart.ReferenceY ?? 0, Color = OxyColors.Black });
        }

        // Each series stands a little to the side of the one before, so that their bars can be told apart.
        var xs = chart.Series.SelectMany(series => series.Points).Select(point => point.X).DefaultIfEmpty().ToList();
        foreach (var (index, series) in chart.Series.Index())
        {
            var shift = chart.IsLogarithmic || chart.StartsAtZero
                ? 0
                : (index - (chart.Series.Count - 1) / 2.0) * (xs.Max() - xs.Min()) / 150;
            var shifted = series with { Points = [.. series.Points.Select(point => (point.X + shift, point.Y))] };
            Add(model, shifted, OxyColor.Parse(Colours[index % Colours.Length]), Markers[index % Markers.Length], chart.IsScatter);
        }

        // Ids are shared by all the charts of a page, and each would otherwise be clipped like the first.
        var svg = SvgExporter.ExportToString(model, WidthPx, HeightPx, isDocument: false)
            .Replace("id=\"clipPath", $"id=\"{chart.Name}-clip").Replace("#clipPath", $"#{chart.Name}-clip");
        var afterRootAttributes = svg[svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal))..];
        return $"""<svg role="img" viewBox="0 0 {WidthPx} {HeightPx}"{afterRootAttributes}""";
    }

    private static Axis Axis(Chart chart, AxisPosition position)
    {
        Axis axis = chart.IsLogarithmic ? new LogarithmicAxis { StringFormat = "#,0.####" } : new LinearAxis();
        var isLeft = position == AxisPosition.Left;
        (axis.Position, axis.Title) = (position, isLeft ? chart.YLabel : chart.XLabel);
        (axis.AxisTitleDistance, axis.IntervalLength) = isLeft ? (24, 40) : (10, 60);
        (axis.MinimumPadding, axis.MaximumPadding, axis.MinorTickSize) = (0.06, 0.06, 0);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#E6E6E6"));
        axis.Minimum = chart.StartsAtZero ? 0 : double.NaN;
        return axis;
    }

    private static void Add(PlotModel model, Series series, OxyColor colour, MarkerType marker, bool isScatter)
    {
        var line = new LineSeries
        {
            Color = colour,
            LineStyle = isScatter ? LineStyle.None : LineStyle.Solid,
            MarkerType = marker,
            MarkerSize = isScatter ? 2 : 3.5,
            MarkerFill = isScatter ? OxyColor.FromAColor(90, colour) : colour,
        };
        line.Points.AddRange(series.Points.Select(point => new DataPoint(point.X, point.Y.Mean)));
        model.Series.Add(line);

        // A broken line rather than error bars proper, which the axes would not make room for.
        var bars = new LineSeries
        {
            Color = colour,
            StrokeThickness = 1,
            MarkerType = MarkerType.Custom,
            MarkerStroke = colour,
            MarkerFill = colour,
        };
        bars.MarkerOutline = [new(-1, -0.05), new(1, -0.05), new(1, 0.05), new(-1, 0.05)];
        foreach (var (x, y) in series.Points)
        {
            if (y.HalfWidth is { } half)
            {
                bars.Points.AddRange([new(x, y.Mean - half), new(x, y.Mean + half), DataPoint.Undefined]);
            }
        }

        model.Series.Add(bars);
    }
}
