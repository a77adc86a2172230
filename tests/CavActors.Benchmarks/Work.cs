using CavActors.Core.Scenarios;

namespace CavActors.Benchmarks;

/// <summary>The work of every benchmark: the paper's site at 2,400 veh/h and 3,200 ped/h, for an hour in steps of 0.1 s.</summary>
internal static class Work
{
    public const string Actuated = "--set control.type=actuated";
    public const string Exact = "--set control.solver=exact";

    public static Site Site(ControlSettings control) => new("1", 1, new SiteSettings { StepS = 0.1, DurationS = 3_600, Control = control });
}
