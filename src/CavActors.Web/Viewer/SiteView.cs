using CavActors.Core.History;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Web.Viewer;

/// <summary>What the page needs of a site at all times: its shape, and its results by movement.</summary>
internal static class SiteView
{
    private const int PiecesOfCurve = 12;

    public static object Of(SitePlayer player)
    {
        var (record, lastTick) = (player.Record, player.Record.LastTick());
        var site = record.Site;
        var model = record.Model;
        var geometry = record.Geometry;
        var analysis = new SiteAnalysis(record);
        var breakdown = analysis.Breakdown;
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
            Geometry.TaperM,
            Legs = Enum.GetValues<Leg>().Select(leg => new
            {
                Leg = leg,
                Approach = geometry.ApproachLanes(leg),
                Exit = geometry.ExitLanes(leg),
                model.Layout.RoadOf(leg).ApproachM,
            }),
            Lanes = model.Layout.Lanes.Select((lane, index) => new
            {
                lane.Leg,
                lane.FromCentre,
                BayM = lane.Bay?.LengthM,
                Groups = lane.Movements.ToDictionary(movement => Setting.NameOf(movement.Turn), model.Signals.GroupOf),
                Movements = lane.Movements.OrderBy(movement => movement.Name).Select(movement => movement.ToString()),
                Paths = lane.Movements.Select(movement => movement.Turn)
                    .ToDictionary(turn => Setting.NameOf(turn), turn => PathOf(record, index, turn)),
            }),
            Crosswalks = model.Layout.Crosswalks.Select((crosswalk, index) =>
                new { crosswalk.Leg, crosswalk.Stage, crosswalk.LengthM, Group = model.Signals.GroupOfCrosswalk(index) }),
            Stages = model.Layout.Stages.Select(stage => stage.Serves.Order().Select(name => Movement.Of(name).ToString())),
            Phases = PhasesOf(model),
            Arrivals = $"{breakdown.ArrivalsHash}",
            Movements = analysis.Movements.ToDictionary(movement => Movement.Of(movement.Name).ToString()),
            Waits = breakdown.Crosswalks.ToDictionary(group => Setting.NameOf(group.Key), group => group.Value),
        };
    }

    private static IEnumerable<object> PhasesOf(SiteModel model)
    {
        var phases = model.Periods().Select(period => period.Scheme.Phases).FirstOrDefault(each => each.Count > 0) ?? [];
        return phases.Select(phase => new
        {
            phase.Number,
            phase.Ring,
            phase.Barrier,
            PhaseTimes.Of(phase, model.Settings.Signal).SplitS,
            Serves = phase.Serves.Select(name => Movement.Of(name).ToString()).Concat(phase.Walks.Take(1).Select(_ => "WALK")),
        });
    }

    private static string NameOf(ControlSettings control, PlugInStamp? plugIn) => plugIn?.Name ?? Setting.NameOf(control.Type);

    /// <summary>Corners as [position, x, y], between which the page interpolates.</summary>
    private static double[][] PathOf(SiteRecord record, int lane, Turn turn)
    {
        var (path, endM) = (record.Geometry.PathOf(lane, turn), record.Geometry.EndM(turn));
        var insideM = Enumerable.Range(0, PiecesOfCurve + 1).Select(piece => endM * piece / PiecesOfCurve);
        var course = record.Model.Road.CourseOfLane(lane);
        double[] taperM = record.Model.Layout.Lanes[lane].Bay is { } bay ? [-bay.LengthM - Geometry.TaperM, -bay.LengthM] : [];
        double[] positionsM = [course.StartM, .. taperM.Where(positionM => positionM > course.StartM), .. insideM, course.ExitM];
        return Array.ConvertAll(positionsM, positionM => new[] { positionM, path(positionM).X, path(positionM).Y });
    }
}
