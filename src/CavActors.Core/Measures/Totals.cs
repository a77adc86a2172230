using System.Text.Json.Serialization;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Measures;

/// <summary>Sums over one site or many. All are whole numbers, so the order in which sites finish does not matter.</summary>
internal sealed class Totals
{
    public long Sites { get; set; }

    public long SimulatedMs { get; set; }

    public long Decisions { get; set; }

    public long SearchesCutShort { get; set; }

    public long RefusedCommands { get; set; }

    public TravellerTotals Vehicles { get; init; } = new();

    public TravellerTotals Pedestrians { get; init; } = new();

    /// <summary>They are among <see cref="Vehicles"/> too.</summary>
    public TravellerTotals Buses { get; init; } = new();

    public long TimeLossMs { get; set; }

    public long Stops { get; set; }

    public long HardBrakers { get; set; }

    public long HardestBrakingCmps2 { get; set; }

    /// <summary>The most vehicles in a lane's queue, once for each lane and cycle in which a queue formed.</summary>
    public Distribution QueuePeaks { get; init; } = new();

    public long LongestQueueCm { get; set; }

    /// <summary>The longest that a lane had a queue and nobody crossed its line.</summary>
    public long LongestStandstillMs { get; set; }

    /// <summary>In thousandths of a person, since sites can differ in occupancy. Zero until <see cref="CountOccupants"/>.</summary>
    public long MilliOccupants { get; set; }

    public long OccupantDelayMs { get; set; }

    /// <summary>The same for the vehicles that remained. Runs of model 1 did not store these two.</summary>
    public long RemainingMilliOccupants { get; set; }

    public long RemainingOccupantDelayMs { get; set; }

    public long Collisions { get; set; }

    public long RedLightEntries { get; set; }

    public long ConflictingGreens { get; set; }

    public long ShortIntervals { get; set; }

    public long PedestrianConflicts { get; set; }

    /// <summary>Null in a scenario without links.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JourneyTotals? Journeys { get; set; }

    /// <summary>Completes the totals of one site with its occupancy, which no event carries.</summary>
    public Totals CountOccupants(SiteSettings site)
    {
        double People(long vehicles, long buses) => (vehicles - buses) * site.Occupancy + buses * site.Fleet.BusOccupancy;
        MilliOccupants = (long)Math.Round(People(Vehicles.DelaysMs.Count, Buses.DelaysMs.Count) * 1000);
        OccupantDelayMs = (long)Math.Round(People(Vehicles.DelaysMs.Sum, Buses.DelaysMs.Sum));
        RemainingMilliOccupants = (long)Math.Round(People(Vehicles.RemainingDelaysMs.Count, Buses.RemainingDelaysMs.Count) * 1000);
        RemainingOccupantDelayMs = (long)Math.Round(People(Vehicles.RemainingDelaysMs.Sum, Buses.RemainingDelaysMs.Sum));
        return this;
    }

    public void Add(Totals other)
    {
        Sites += other.Sites;
        SimulatedMs += other.SimulatedMs;
        Decisions += other.Decisions;
        SearchesCutShort += other.SearchesCutShort;
        RefusedCommands += other.RefusedCommands;
        Vehicles.Add(other.Vehicles);
        Pedestrians.Add(other.Pedestrians);
        Buses.Add(other.Buses);
        TimeLossMs += other.TimeLossMs;
        Stops += other.Stops;
        HardBrakers += other.HardBrakers;
        HardestBrakingCmps2 = Math.Max(HardestBrakingCmps2, other.HardestBrakingCmps2);
        QueuePeaks.Add(other.QueuePeaks);
        LongestQueueCm = Math.Max(LongestQueueCm, other.LongestQueueCm);
        MilliOccupants += other.MilliOccupants;
        OccupantDelayMs += other.OccupantDelayMs;
        RemainingMilliOccupants += other.RemainingMilliOccupants;
        RemainingOccupantDelayMs += other.RemainingOccupantDelayMs;
        Collisions += other.Collisions;
        RedLightEntries += other.RedLightEntries;
        ConflictingGreens += other.ConflictingGreens;
        ShortIntervals += other.ShortIntervals;
        PedestrianConflicts += other.PedestrianConflicts;
        LongestStandstillMs = Math.Max(LongestStandstillMs, other.LongestStandstillMs);
        if (other.Journeys is not null)
        {
            Journeys ??= new JourneyTotals();
            Journeys.Add(other.Journeys);
        }
    }
}

/// <summary>The three counts come from three kinds of event, so their balance is a real check.</summary>
internal sealed class TravellerTotals
{
    public long Arrived { get; set; }

    /// <summary>Of those who got through.</summary>
    public Distribution DelaysMs { get; init; } = new();

    /// <summary>Of those who had not when the run ended.</summary>
    public Distribution RemainingDelaysMs { get; init; } = new();

    /// <summary>Over everyone who arrived.</summary>
    public double MeanDelayAllS() => MeanAllS(DelaysMs.Sum);

    /// <summary>The mean over everyone of some time lost by those who got through, and the delay so far of the others.</summary>
    public double MeanAllS(long throughMs)
    {
        var count = DelaysMs.Count + RemainingDelaysMs.Count;
        return count == 0 ? 0 : (throughMs + RemainingDelaysMs.Sum) / 1000.0 / count;
    }

    public void Add(TravellerTotals other)
    {
        Arrived += other.Arrived;
        DelaysMs.Add(other.DelaysMs);
        RemainingDelaysMs.Add(other.RemainingDelaysMs);
    }
}
