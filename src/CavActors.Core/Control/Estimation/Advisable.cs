using System.Runtime.InteropServices;

namespace CavActors.Core.Control.Estimation;

/// <summary>The vehicles that can take advice at one decision. They are so few that a search beats a hash table.</summary>
internal sealed class Advisable
{
    private readonly List<int> ids = [];
    private readonly List<TrackedVehicle> vehicles = [];

    public void Restate(LaneEstimate[] lanes)
    {
        ids.Clear();
        vehicles.Clear();
        foreach (var lane in lanes)
        {
            foreach (var vehicle in lane.Tracked())
            {
                if (vehicle is { IsAutomated: true, Id: { } id })
                {
                    ids.Add(id);
                    vehicles.Add(vehicle);
                }
            }
        }
    }

    /// <summary>One that has changed lanes may be tracked on two, and the later lane then counts.</summary>
    public TrackedVehicle? Find(int id) => CollectionsMarshal.AsSpan(ids).LastIndexOf(id) is >= 0 and var index ? vehicles[index] : null;
}
