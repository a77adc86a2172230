using CavActors.Core.Scenarios;

namespace CavActors.Core.Control.Joint;

/// <summary>A vehicle that a plan has to serve: one of the paper's set N. Its times count from the decision.</summary>
/// <param name="Id">Null for a vehicle that the estimate only supposes.</param>
/// <param name="Weight">How many vehicles it stands for, which sets the green that it needs. A supposed one can be a fraction.</param>
/// <param name="Worth">What a second of its delay costs, in cars.</param>
/// <param name="EarliestS">When it could cross the line if nothing held it up.</param>
/// <param name="VirtualDepartureS">V of Eq. 2: when free flow from where it is would bring it to the far end.</param>
/// <param name="WaitedSpeedMps">Its speed at the line if it leads a green for which it has had to wait.</param>
/// <param name="EarliestPenaltyS">Eq. 4 at its earliest speed, which is the one that most plans give it.</param>
internal readonly record struct Node(
    int? Id,
    int Lane,
    Trajectory Trajectory,
    double Weight,
    double Worth,
    double DistanceM,
    double EarliestS,
    double EarliestSpeedMps,
    double VirtualDepartureS,
    double WaitedSpeedMps,
    double EarliestPenaltyS);

/// <summary>A vehicle's predicted passage: its entry over the stop line, and its departure at the far end.</summary>
internal readonly record struct Crossing(double EntryS, double SpeedMps, double DepartureS);

/// <summary>Some nodes of a lane, as the sums of their weights and of their worths.</summary>
internal readonly record struct Load(double Vehicles, double Worth);
