using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace CavActors.Core.Scenarios;

/// <summary>One direction of the street between two sites. A scenario file must give every key.</summary>
internal sealed record LinkSettings
{
    public const double LongestM = 20_000;

    [Description("The id of the site that vehicles leave.")]
    public string From { get; init; } = "";

    [Description("The leg of `from` on which they leave.")]
    public Leg Exit { get; init; }

    [Description("The id of the site that they come to.")]
    public string To { get; init; } = "";

    [Description("The leg of `to` on which they arrive.")]
    public Leg Leg { get; init; }

    [Description("From the far side of the first intersection to the stop line of the second."), Range(0, LongestM, MinimumIsExclusive = true)]
    public double LengthM { get; init; }
}
