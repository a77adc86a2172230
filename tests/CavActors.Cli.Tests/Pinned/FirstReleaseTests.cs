using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;

namespace CavActors.Cli.Tests;

/// <summary>Release 0.1, commit 218bbf5. LongestQueue.dll is the example controller, built against that commit.</summary>
public sealed class FirstReleaseTests() : PinnedRunTests(Release)
{
    private const string Release = "model-1";

    public static TheoryData<string> Runs => RunsOf(Release);

    [Theory]
    [MemberData(nameof(Runs))]
    public Task It_replays_verifies_and_plays_back_to_a_time(string run) => ReplayAndVerifyAsync(run, ControllerOf(run));

    [Theory]
    [MemberData(nameof(Runs))]
    public Task It_forks_and_resumes(string run) => ForkAndResumeAsync(run, ControllerOf(run));

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Its_exports_are_the_same_byte_for_byte(string run)
    {
        foreach (var (format, sha256) in Expected[run]["exports"].AsObject().Where(export => export.Key != "tripinfo"))
        {
            Assert.Equal((format, (string)sha256), (format, Sha256Of(await ExportAsync(run, format))));
        }
    }

    // That release's waitingCount was wrong.
    [Theory]
    [MemberData(nameof(Runs))]
    public async Task Its_trips_are_the_same_but_for_their_count_of_waits(string run)
    {
        var trips = Encoding.UTF8.GetString(await ExportAsync(run, "tripinfo"));

        var withoutCounts = Encoding.UTF8.GetBytes(Regex.Replace(trips, @" waitingCount=""\d+""", ""));

        Assert.Equal((string)Read(Release, "tripinfo-without-waiting-count.json")[run], Sha256Of(withoutCounts));
    }

    [Fact]
    public async Task A_trip_counts_each_spell_below_a_tenth_of_a_metre_a_second_as_a_wait()
    {
        await CallAsync("export paper --format tripinfo --out DIR/trips.xml");
        using var store = Store.Parse(Tool.StorePath);
        var run = new RunId("paper");
        var site = SiteJournal.Find(store, run, JournalReader.ReadRun(store, run), siteId: null).Single();
        var marks = site.Frames(site.Site.Settings.StepS).SelectMany(frame => frame.Vehicles.ToArray())
            .ToLookup(seen => $"{seen.Vehicle.Id}", seen => seen.SpeedMps < 0.1 ? 'w' : '.');

        var trips = XDocument.Load(Tool.PathOf("trips.xml")).Descendants("tripinfo").ToList();

        Assert.Contains(trips, trip => (int)trip.Attribute("waitingCount") > 0);
        Assert.All(trips, trip =>
            Assert.Equal(Regex.Count(string.Concat(marks[(string)trip.Attribute("id")]), "w+"), (int)trip.Attribute("waitingCount")));
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public async Task It_gives_a_map_tables_and_a_report(string run)
    {
        await WriteMapAndTablesAsync(run);
        await CallAsync($"report {run} --out DIR/report.html");

        Assert.Contains("<svg", File.ReadAllText(Tool.PathOf("report.html")));
    }

    private static string ControllerOf(string run) => run == "own" ? "--controller DIR/LongestQueue.dll" : "";
}
