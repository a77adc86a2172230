using System.Globalization;
using System.Text.RegularExpressions;
using CavActors.Core;

namespace CavActors.Actors.Runs;

/// <summary>The age past which runs are pruned.</summary>
internal sealed partial record RunAge(TimeSpan Span)
{
    /// <param name="text">Such as 30d.</param>
    /// <param name="option">Where it was given, for the complaint.</param>
    public static RunAge Parse(string text, string option)
    {
        var parts = Pattern().Match(text);
        if (!parts.Success)
        {
            throw new BadInputException($"{option} takes up to five digits and d, h, m or s, such as 30d, not '{text}'.");
        }

        var count = int.Parse(parts.Groups["count"].Value, CultureInfo.InvariantCulture);
        return new RunAge(parts.Groups["unit"].Value switch
        {
            "d" => TimeSpan.FromDays(count),
            "h" => TimeSpan.FromHours(count),
            "m" => TimeSpan.FromMinutes(count),
            _ => TimeSpan.FromSeconds(count),
        });
    }

    /// <summary>A run that cannot be read is not among them, since its age is unknown.</summary>
    public List<RunEntry> OlderOf(RunPage page) => page.Runs.FindAll(run => page.Now - run.CreatedAt > Span);

    [GeneratedRegex(@"^(?<count>[0-9]{1,5})(?<unit>[dhms])\z")]
    private static partial Regex Pattern();
}
