using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Formats.Scenarios;

namespace CavActors.Tuning;

/// <summary>The best candidate of a site. Delays are of people, over everyone who arrived on the tuning seeds.</summary>
internal sealed record Choice(SiteGroup Site, Candidate Best, double GivenDelayS, double BestDelayS);

/// <summary>A tuning as one run, with a combination for each candidate of each site.</summary>
internal sealed class Search
{
    private readonly Scenario scenario;
    private readonly List<(SiteGroup Site, List<Candidate> Candidates)> sites;

    public Search(Scenario scenario, long firstSeed, int seedCount)
    {
        if (scenario.Groups.Any(group => (group.Settings.Demand.Arrivals ?? group.Settings.Demand.PedestrianArrivals) is not null))
        {
            throw new BadInputException("tune needs random arrivals, and this scenario lists them in a file. Give it flows instead.");
        }

        if (scenario.Groups.Any(group => group.Settings.Control.Type == ControlType.Custom))
        {
            throw new BadInputException("tune knows only the built-in controllers. Use `sweep --vary` on the parameters of your own.");
        }

        this.scenario = scenario;
        RequireAtMost(scenario.Groups.Count, RunDefinition.MostVariants);
        sites = [.. scenario.Groups.Select(group => (group, Candidates.For(group.Settings)))];
        RequireAtMost(sites.Sum(site => site.Candidates.Count), RunDefinition.MostVariants);
        RequireAtMost(sites.Sum(site => (long)site.Candidates.Count * site.Site.Settings.Copies * seedCount), ScenarioRules.MostSites);
        var variants = sites.SelectMany(site => site.Candidates.Select(candidate => new Variant(
            [new Label("settings", candidate.Description), new Label("site", site.Site.IdOfCopy(1))],
            scenario.Isolated() with { Groups = [site.Site with { Settings = candidate.Settings }] })));
        Definition = new RunDefinition([.. variants], [.. Enumerable.Range(0, seedCount).Select(offset => firstSeed + offset)]);
    }

    public RunDefinition Definition { get; }

    public string SeedsInWords => $"seeds {Definition.Seeds[0]} to {Definition.Seeds[^1]}";

    /// <summary>A candidate with fewer safety violations always wins, and of equals the earlier.</summary>
    public List<Choice> Choose(RunResult result)
    {
        var summaries = new Queue<Summary>(result.TotalsByCase.Chunk(Definition.Seeds.Count).Select(Pooled));
        return sites.ConvertAll(site =>
        {
            var tried = site.Candidates.ConvertAll(candidate => (Candidate: candidate, Summary: summaries.Dequeue()));
            var best = tried.MinBy(each => (each.Summary.Safety.Violations(), each.Summary.MeanPersonDelayAllS));
            return new Choice(site.Site, best.Candidate, tried[0].Summary.MeanPersonDelayAllS, best.Summary.MeanPersonDelayAllS);
        });
    }

    /// <summary>The scenario with each site's choice, as a file.</summary>
    public string ScenarioText(List<Choice> choices) => ScenarioWriter.Text(
        scenario with { Groups = choices.ConvertAll(choice => choice.Site with { Settings = choice.Best.Settings }) },
        [$"Tuned on {SeedsInWords}. Judge it on other seeds, since the best of several looks better than it is."],
        site => [$"{choices[site].Best.Description}: {choices[site].BestDelayS:F1} s, from {choices[site].GivenDelayS:F1} s"]);

    private static Summary Pooled(Totals[] seeds)
    {
        var sum = new Totals();
        Array.ForEach(seeds, sum.Add);
        return Summary.Of(sum);
    }

    private static void RequireAtMost(long count, int limit)
    {
        if (count > limit)
        {
            throw new BadInputException($"This tuning needs {count:N0} trials or more; the limit is {limit:N0}. Use fewer seeds, or split the scenario.");
        }
    }
}
