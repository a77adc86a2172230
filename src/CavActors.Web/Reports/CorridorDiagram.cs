using System.Net;
using System.Text;
using CavActors.Core.History;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Reports;

/// <summary>
/// The time-space diagram of a chain of linked sites, as SVG. Time runs to the right, and the chain upwards. Each direction has
/// its vehicles in one colour, and at each stop line a bar for the signal of those who follow the chain.
/// </summary>
internal sealed class CorridorDiagram
{
    public const int MostSites = 24;
    public const double SpanS = 300;

    private const int WidthPx = 960;
    private const int HeightPx = 560;
    private const int LeftPx = 110;
    private const int MarginPx = 30;
    private const int TickEveryS = 30;
    private const int LongestLabel = 14;
    private const double BarPx = 4;
    private const string UpColour = "#0072B2";
    private const string DownColour = "#CC79A7";

    private readonly IReadOnlyList<SiteRecord> chain;
    private readonly double fromS;
    private readonly double[] centresM;

    /// <param name="chain">Two sites at least, each linked to the next.</param>
    /// <param name="fromS">The time at the left edge.</param>
    public CorridorDiagram(IReadOnlyList<SiteRecord> chain, double fromS)
    {
        this.chain = chain;
        this.fromS = fromS;
        centresM = new double[chain.Count];
        for (var place = 1; place < chain.Count; place++)
        {
            var link = LinkBetween(place - 1, place) ?? LinkBetween(place, place - 1)!;
            centresM[place] = centresM[place - 1] + HalfWidthM(place - 1) + link.Settings.LengthM + HalfWidthM(place);
        }
    }

    public static List<LinkTrace> TracesOf(SiteRecord site, double fromS) => LinkTraces.Of(site, fromS, fromS + SpanS);

    /// <param name="tracesOf">For whoever has kept the traces of a site of the chain.</param>
    public string Svg(Func<SiteRecord, double, List<LinkTrace>>? tracesOf = null)
    {
        var svg = new StringBuilder();
        svg.Append($"""<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {WidthPx} {HeightPx}" font-family="sans-serif" font-size="13">""");
        svg.Append($"""<rect width="{WidthPx}" height="{HeightPx}" fill="#fff"/>""");
        DrawAxes(svg);

        // An inner picture clips whatever lies outside the span.
        var plotPx = WidthPx - LeftPx - MarginPx;
        svg.Append($"""<svg x="{LeftPx}" width="{plotPx}" height="{HeightPx}" viewBox="{LeftPx} 0 {plotPx} {HeightPx}" fill="none">""");
        var traces = chain.AsParallel().AsOrdered().Select(site => (tracesOf ?? TracesOf)(site, fromS)).ToList();
        for (var place = 0; place < chain.Count; place++)
        {
            DrawVehicles(svg, place, direction: 1, traces[place]);
            DrawVehicles(svg, place, direction: -1, traces[place]);
        }

        for (var place = 0; place < chain.Count; place++)
        {
            DrawSignal(svg, place, direction: 1);
            DrawSignal(svg, place, direction: -1);
        }

        return svg.Append("</svg></svg>").ToString();
    }

    private static string ColourOf(Lamp lamp) => lamp switch { Lamp.Green => "#009E73", Lamp.Yellow => "#F0C000", _ => "#D02020" };

    private double HalfWidthM(int place) => chain[place].Site.Settings.Road.IntersectionM / 2;

    private double XPx(double timeS) => LeftPx + (timeS - fromS) / SpanS * (WidthPx - LeftPx - MarginPx);

    private double YPx(double alongM) => HeightPx - 2 * MarginPx - alongM / centresM[^1] * (HeightPx - 3 * MarginPx);

    private LinkModel? LinkBetween(int from, int to) => Math.Min(from, to) < 0 || Math.Max(from, to) >= chain.Count
        ? null
        : Array.Find(chain[to].Model.Links!.Inbound, link => link?.FromGroup == chain[from].Site.Place!.Group);

    private void DrawAxes(StringBuilder svg)
    {
        for (var timeS = Math.Ceiling(fromS / TickEveryS) * TickEveryS; timeS <= fromS + SpanS; timeS += TickEveryS)
        {
            svg.Append($"""<path d="M{XPx(timeS):F1} 0V{HeightPx - MarginPx}" stroke="#e6e6e6"/>""");
            svg.Append($"""<text x="{XPx(timeS):F1}" y="{HeightPx - MarginPx / 3}" text-anchor="middle">{timeS} s</text>""");
        }

        foreach (var (site, centreM) in chain.Zip(centresM))
        {
            var label = WebUtility.HtmlEncode(string.Concat(site.Site.Id.EnumerateRunes().Take(LongestLabel)));
            svg.Append($"""<text x="{LeftPx - 2 * BarPx}" y="{YPx(centreM) + BarPx:F1}" text-anchor="end">{label}</text>""");
        }
    }

    /// <summary>Those who come to a site in one direction: 1 along the chain, or -1 against it.</summary>
    private void DrawVehicles(StringBuilder svg, int place, int direction, List<LinkTrace> traces)
    {
        if (LinkBetween(place - direction, place) is not { } link)
        {
            return;
        }

        var startM = centresM[place] - direction * (HalfWidthM(place) + link.Settings.LengthM);
        svg.Append($"<path stroke=\"{(direction > 0 ? UpColour : DownColour)}\" stroke-width=\"0.6\" d=\"");
        foreach (var trace in traces.Where(trace => trace.Leg == link.Settings.Leg))
        {
            svg.Append('M').AppendJoin(' ', trace.Points.Select(point => $"{XPx(point.TimeS):F1},{YPx(startM + direction * point.DistanceM):F1}"));
        }

        svg.Append("\"/>");
    }

    private void DrawSignal(StringBuilder svg, int place, int direction)
    {
        if (MovementAlong(place, direction) is not { } movement)
        {
            return;
        }

        var yPx = YPx(centresM[place]) + direction * BarPx;
        var changes = LampChanges(chain[place], movement);
        foreach (var ((startS, lamp), (endS, _)) in changes.Zip(changes.Skip(1)).Where(spell => spell.Item2.TimeS > fromS))
        {
            svg.Append($"""<path d="M{XPx(startS):F1} {yPx:F1}H{XPx(endS):F1}" stroke="{ColourOf(lamp)}" stroke-width="{BarPx}"/>""");
        }
    }

    /// <summary>At either end of the chain, the one that goes straight on if there is one.</summary>
    private Movement? MovementAlong(int place, int direction)
    {
        var leg = LinkBetween(place - direction, place)?.Settings.Leg;
        var exit = LinkBetween(place, place + direction)?.Settings.Exit;
        var fitting = chain[place].Model.Layout.Movements.Where(each => each.From == (leg ?? each.From) && each.To == (exit ?? each.To));
        return (leg ?? exit) is null ? null : fitting.Cast<Movement?>().MinBy(each => each!.Value.Turn);
    }

    /// <summary>The last marks the end of what was read.</summary>
    private List<(double TimeS, Lamp Lamp)> LampChanges(SiteRecord site, Movement movement)
    {
        var model = site.Model;
        var history = new GroupHistory(model);
        var group = model.Signals.GroupOf(movement);
        List<(double TimeS, Lamp Lamp)> changes = [(0, Lamp.Red)];
        var ticks = site.Events().TakeWhile(happened => model.Clock.Seconds(happened.Tick) <= fromS + SpanS).SelectMany(history.Follow);
        foreach (var tick in ticks)
        {
            if (SignalLog.LampOf(history.Aspects[group]) is var lamp && lamp != changes[^1].Lamp)
            {
                changes.Add((model.Clock.Seconds(tick), lamp));
            }
        }

        return [.. changes, (Math.Min(fromS + SpanS, model.Clock.Seconds(site.LastTick())), Lamp.Red)];
    }
}
