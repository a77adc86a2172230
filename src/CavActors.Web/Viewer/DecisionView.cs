using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Control.Joint;
using CavActors.Core.Events;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;

namespace CavActors.Web.Viewer;

/// <summary>One decision: its trigger, what the controller knew, and what it planned.</summary>
internal static class DecisionView
{
    /// <summary>The one in force at that time; null if nothing is stored.</summary>
    public static object? At(SitePlayer player, double timeS)
    {
        var clock = player.Record.Model.Clock;
        var tick = clock.TickAtOrBefore(timeS);
        Decided? previous = null, decided = null, next = null;
        foreach (var each in player.EventsLeadingTo(tick).OfType<Decided>())
        {
            if (each.Tick > tick)
            {
                next = each;
                break;
            }

            (previous, decided) = (decided, each);
        }

        if (decided is null)
        {
            return null;
        }

        Observation seen = null!;
        using var playback = player.PlayBefore(decided.Tick, observation => seen = observation);
        var results = playback.RunUntil(decided.Tick).FindAll(happened => happened.Tick == decided.Tick);
        var model = player.Record.Model.At(decided.Tick);
        return new
        {
            seen.TimeS,
            PreviousS = previous is null ? (double?)null : clock.Seconds(previous.Tick),
            NextS = next is null ? (double?)null : clock.Seconds(next.Tick),
            Triggers = decided.EachTrigger(),
            model.Inputs,
            Known = seen,
            EndWalkS = decided.WalkEndsInTicks is { } ticks ? clock.Seconds(decided.Tick + ticks) : (double?)null,
            PredictedVehicleDelayS = decided.PredictedVehicleDelayMs / 1000.0,
            PredictedPedestrianDelayS = decided.PredictedPedestrianDelayMs / 1000.0,
            decided.SearchWasCutShort,
            Phases = model.Scheme.Phases.Count > 0 ? results.OfType<PhaseChanged>() : null,
            Advice = results.OfType<SpeedAdvised>().Select(advised => new
            {
                advised.Id,
                HoldMps = advised.Profile.HoldSpeedCmps / 100.0,
                WaitAtM = advised.Profile.WaitAtCm / 100.0,
                UntilS = clock.Seconds(advised.Profile.ReleaseTick),
            }),
            Plan = PlanOf(model, seen, decided),
        };
    }

    /// <summary>
    /// The journal keeps a plan's cost but not its sequence. That is searched for again, and shown if the cost is the same.
    /// </summary>
    private static object? PlanOf(SiteModel model, Observation seen, Decided decided)
    {
        if (model.Settings.Control.Type != ControlType.Joint)
        {
            return null;
        }

        var controller = new JointController(model.Controlled);
        var search = controller.Begin(seen);
        search.Colony?.SearchAlone();
        var plan = controller.BestPlan(search, out _);
        var isAsStored = (Clock.ToMs(plan.Delays.VehicleDelayS), Clock.ToMs(plan.Delays.PedestrianDelayS))
            == (decided.PredictedVehicleDelayMs, decided.PredictedPedestrianDelayMs);
        return !isAsStored ? null : new
        {
            plan.Cost,
            model.Settings.Control.PedestrianWeight,
            WalkEndsS = plan.Trace!.WalkEndsS.Select(endS => seen.TimeS + endS),

            // In the order of the known vehicles, lane by lane.
            EntriesS = plan.Trace.Crossings.OrderBy(crossing => crossing.Node).Select(crossing => seen.TimeS + crossing.Crossing.EntryS),
        };
    }
}
