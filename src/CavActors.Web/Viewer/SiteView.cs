using CavActors.Core.History;
using CavActors.Core.Scenarios;

namespace CavActors.Web.Viewer;

/// <summary>What the page needs of a site at all times: its shape, and its results by movement.</summary>
internal static class SiteView
{
    private const int PiecesOfCurve = 12;

    public static object Of(SitePlayer player)
    {
        var (record, lastTick) = (player.Record, player.Record.LastTick());
        var (site, model, geometry, breakdown) = (record.Site, record.Model, record.Geometry, Breakdown.Of(record));
        return new
        {
            site.Id,
            site.Settings.Name,
            Seed = $"{site.Seed}",
            record.Variant,
            Control = site.Earlier.Select(earlier => $"{NameOf(earlier.Control, earlier.PlugIn)} until {earlier.UntilS} s")
                .Append(NameOf(site.Settings.Control, site.PlugIn)),
            EndS = lastTick < 0 ? (double?)null : model.Clock.Seconds(lastTick),
            WindowView.WindowS,
            site.Settings.Road,
            site.Settings.Driver,
            geometry.StopLineM,
            Geometry.LaneWidthM,
            Legs = Enum.GetValues<Leg>()
                .Select(leg => new { Leg = leg, Approach = geometry.ApproachLanes(leg), Exit = geometry.ExitLanes(leg) }),
            Lanes = model.Layout.Lanes.Select((lane, index) => new
            {
                lane.Leg,
                Movements = lane.Movements.OrderBy(movement => movement.Name).Select(movement => movement.ToString()),
                Paths = lane.Movements.Select(movement => movement.Turn)
                    .ToDictionary(turn => Setting.NameOf(turn), turn => PathOf(record, index, turn)),
            }),
            model.Layout.Crosswalks,
            Stages = model.Layout.Stages.Select(stage => stage.Serves.Order().Select(name => Movement.Of(name).ToString())),
            Arrivals = $"{breakdown.ArrivalsHash}",
            Movements = breakdown.Movements.ToDictionary(group => Movement.Of(group.Key).ToString(), group => group.Value),
            Waits = breakdown.Crosswalks.ToDictionary(group => Setting.NameOf(group.Key), group => group.Value),
        };
    }

    private static string NameOf(ControlSettings control, PlugInStamp? plugIn) => plugIn?.Name ?? Setting.NameOf(control.Type);

    /// <summary>Corners as [position, x, y], between which the page interpolates.</summary>
    private static double[][] PathOf(SiteRecord record, int lane, Turn turn)
    {
        var (path, endM) = (record.Geometry.PathOf(lane, turn), record.Geometry.EndM(turn));
        var insideM = Enumerable.Range(0, PiecesOfCurve + 1).Select(piece => endM * piece / PiecesOfCurve);
        double[] positionsM = [record.Model.Course.StartM, .. insideM, record.Model.Course.ExitM];
        return Array.ConvertAll(positionsM, positionM => new[] { positionM, path(positionM).X, path(positionM).Y });
    }
}
