using CavActors.Core;
using CavActors.Formats.Import;
using Xunit.Abstractions;

namespace CavActors.Formats.Tests.Import;

public sealed class ClutterPropertyTests(ITestOutputHelper output) : IDisposable
{
    private const int SeedCount = 18;
    private const string Printed = "blocks of fixed width";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>That the plain files are read rightly is shown by <see cref="LayoutPropertyTests"/>.</summary>
    [Fact]
    public void Totals_summaries_legends_percentages_and_stray_rows_never_change_a_count_and_are_seldom_refused()
    {
        List<string> wrong = [];
        List<string> refused = [];
        var caseCount = 0;
        foreach (var seed in Enumerable.Range(0, SeedCount))
        {
            var counts = new RandomCounts(seed);
            var clutter = new Clutter(seed);
            var layouts = counts.FullLayouts().Append(("approaches", counts.ApproachTotals())).Append(("GMNS", counts.Gmns()));
            var printed = (Printed, layouts.Single(layout => layout.Item1 == "blocks").Item2);
            foreach (var (layout, plain) in layouts.Append(("day across", counts.DayAcross())).Append(printed).Where(each => each.Item2 is not null))
            {
                var (text, added) = clutter.AddTo(plain, counts.Separator);
                text = layout == Printed ? counts.Printed(text) : text;
                var expected = Read(plain).Sites;
                Assert.NotEmpty(expected);
                var (sites, refusal) = Read(text);
                var name = $"seed {seed}, {layout}, with {added}";
                caseCount++;
                if (sites.Except(expected).FirstOrDefault() is { } misread)
                {
                    wrong.Add($"{name}: {misread}");
                }
                else if (sites.Count < expected.Count)
                {
                    (refusal is null ? wrong : refused).Add($"{name}: {refusal ?? "a site is lost"}");
                }
            }
        }

        output.WriteLine($"Of {caseCount} files, {wrong.Count} are wrong and {refused.Count} are refused.");
        wrong.Concat(refused).ToList().ForEach(output.WriteLine);
        Assert.Empty(wrong);
        Assert.InRange(refused.Count, 0, caseCount / 10);
    }

    private static string Describe(ImportedSite site) =>
        $"{site.Id} {site.Date:O} {site.Start}: {string.Join(' ', site.Volumes.Movements.InOrder())}, "
        + $"{site.Settings.Fleet.Heavy} heavy, {site.Span.DayVehicles} in all";

    private (List<string> Sites, string Refusal) Read(string text)
    {
        try
        {
            var import = CountImport.Of(scratch.Write("counts.csv", text), new());
            return ([.. import.Sites.Select(Describe)], import.Skipped.Count > 0 ? import.Skipped[0].Reason : null);
        }
        catch (BadInputException refusal)
        {
            return ([], refusal.Message);
        }
    }
}
