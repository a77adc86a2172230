using System.Globalization;
using CavActors.Core.Contract;
using CavActors.Core.Driving;
using CavActors.Core.Events;
using CavActors.Core.History;
using CavActors.Core.Scenarios;
using CavActors.Core.Signals;
using CavActors.Core.Simulation;
using static CavActors.Formats.Export.CellKind;

namespace CavActors.Formats.Export;

/// <summary>A controller's event log in the Indiana high-resolution data logger enumerations. Without rings, each stage is one phase.</summary>
internal static class IndianaLog
{
    private const int MostLanes = Movement.LegCount * Layout.MostLanesOnLeg;
    private const int FirstAdvanceChannel = MostLanes + 1;
    private const int FirstPresenceChannel = 2 * MostLanes + 1;

    private enum Code
    {
        PhaseOn = 0,
        BeginGreen = 1,
        GapOut = 4,
        MaxOut = 5,
        ForceOff = 6,
        GreenTermination = 7,
        BeginYellow = 8,
        EndYellow = 9,
        BeginRedClearance = 10,
        EndRedClearance = 11,
        PhaseInactive = 12,
        BeginWalk = 21,
        BeginPedestrianChange = 22,
        BeginSolidDontWalk = 23,
        PedestrianCallRegistered = 45,
        DetectorOff = 81,
        DetectorOn = 82,
        PedestrianDetectorOff = 89,
        PedestrianDetectorOn = 90,
    }

    public static ExportTable Of(IEnumerable<SiteRecord> sites, DateTime start) => new(
        [("SignalID", Words), ("Timestamp", Words), ("EventCode", Whole), ("EventParam", Whole)],
        sites.SelectMany(site => RowsOf(site, start)));

    private static IEnumerable<object?[]> RowsOf(SiteRecord site, DateTime start)
    {
        foreach (var happened in SignalLog.Weave(site.Model, site.Events()))
        {
            var (codes, parameter) = CodesOf(happened, site.Model.At(happened.Tick));
            foreach (var code in codes)
            {
                var time = start.AddMilliseconds(site.Model.Clock.Ms(happened.Tick))
                    .ToString("yyyy-MM-dd HH:mm:ss.fff", CultureInfo.InvariantCulture);
                yield return [site.Name, time, (long)code, (long)parameter];
            }
        }
    }

    private static (Code[] Codes, int Parameter) CodesOf(SiteEvent happened, SiteModel model) => happened switch
    {
        SignalChanged change => (CodesOf(change.Interval), change.Stage + 1),
        PhaseChanged change => (CodesOf(change.Step), model.Controlled.Rings.Value.Phases[change.Phase].Settings.Number),
        Indication { IsCrosswalk: true } shown when SpeaksForPhase(shown.Index, model) => ([CodeOf(shown.Lamp)], model.Scheme.NumberOfCrosswalk(shown.Index)),
        ButtonPressed pressed =>
            ([Code.PedestrianDetectorOn, Code.PedestrianCallRegistered, Code.PedestrianDetectorOff], model.Scheme.NumberOfCrosswalk(pressed.Crosswalk)),
        DetectorChanged change => ([change.IsOccupied ? Code.DetectorOn : Code.DetectorOff], FirstPresenceChannel + change.Lane),
        VehicleSeen { Milestone: Milestone.CrossedLine } seen => ([Code.DetectorOn, Code.DetectorOff], seen.Lane + 1),
        VehicleSeen { Milestone: Milestone.EnteredZone } seen => ([Code.DetectorOn, Code.DetectorOff], FirstAdvanceChannel + seen.Lane),
        _ => ([], 0),
    };

    // The crosswalks of a phase walk together, so its first speaks for all.
    private static bool SpeaksForPhase(int crosswalk, SiteModel model) =>
        Enumerable.Range(0, crosswalk).All(earlier => model.Scheme.NumberOfCrosswalk(earlier) != model.Scheme.NumberOfCrosswalk(crosswalk));

    private static Code[] CodesOf(PhaseStep step) => step switch
    {
        PhaseStep.Green => CodesOf(SignalInterval.Walk),
        PhaseStep.GapOut => [Code.GapOut, .. CodesOf(SignalInterval.Yellow)],
        PhaseStep.MaxOut => [Code.MaxOut, .. CodesOf(SignalInterval.Yellow)],
        PhaseStep.ForceOff => [Code.ForceOff, .. CodesOf(SignalInterval.Yellow)],
        PhaseStep.RedClearance => CodesOf(SignalInterval.AllRed),
        PhaseStep.Off => CodesOf(SignalInterval.Red),
        _ => [],
    };

    private static Code[] CodesOf(SignalInterval interval) => interval switch
    {
        SignalInterval.Walk => [Code.PhaseOn, Code.BeginGreen],
        SignalInterval.Yellow => [Code.GreenTermination, Code.BeginYellow],
        SignalInterval.AllRed => [Code.EndYellow, Code.BeginRedClearance],
        SignalInterval.Red => [Code.EndRedClearance, Code.PhaseInactive],
        _ => [],
    };

    private static Code CodeOf(Lamp lamp) => lamp switch
    {
        Lamp.Walk => Code.BeginWalk,
        Lamp.Flashing => Code.BeginPedestrianChange,
        _ => Code.BeginSolidDontWalk,
    };
}
