namespace CavActors.Formats.Tests.Import;

public sealed class CountSpanTests : IDisposable
{
    // The busiest four rows in a row have a gap between them.
    private const string Days = """
        site,date,time,NBT,EBT,nx
        a,2024-05-02,07:00,10,1,0
        a,2024-05-02,07:15,20,1,2
        a,2024-05-02,07:30,30,1,0
        a,2024-05-02,07:45,40,1,0
        a,2024-05-02,08:00,50,1,0
        a,2024-05-02,16:00,90,1,0
        a,2024-05-02,16:15,90,1,0
        a,2024-05-01,23:00,100,1,0
        a,2024-05-01,23:15,100,1,0
        a,2024-05-01,23:30,100,1,0
        a,2024-05-01,23:45,100,1,0
        b,2024-05-02,07:00,5,5,0
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_peak_hour_is_on_the_latest_date_and_spans_no_gap()
    {
        var import = scratch.Import(Days);
        var site = Assert.Single(import.Sites);

        Assert.Equal((new(2024, 5, 2), "07:15", 144, 337), (site.Date.Value, site.Start, site.VehiclesPerH, site.Span.DayVehicles));
        Assert.Equal(new("b", "has no whole hour of counts; it has 07:00-07:15 in steps of 15 minutes"), Assert.Single(import.Skipped));
    }

    [Fact]
    public void A_date_and_a_site_can_be_chosen() =>
        Assert.Equal(404, scratch.ImportOne(Days, new() { Date = new(2024, 5, 1), Sites = ["a"] }).VehiclesPerH);

    [Fact]
    public void A_window_has_a_period_for_each_quarter_of_an_hour()
    {
        var site = scratch.ImportOne(Days, new() { Window = (7 * 60, 7 * 60 + 45) }).Settings;

        Assert.Equal((2_700, 80), (site.DurationS.Value, site.Demand.Movements.Nbt));
        Assert.Equal(
            [(0, 40, 0), (900, 80, 8), (1_800, 120, 0)],
            site.Demand.Profile.Select(period => (period.FromS, period.Movements.Nbt, period.Crosswalks.North)));
    }

    [Fact]
    public void A_window_over_a_gap_says_what_was_counted() => Assert.Equal(
        "has no counts that fill the window; it has 07:00-08:15, 16:00-16:30 in steps of 15 minutes",
        scratch.Import(Days, new() { Window = (8 * 60, 9 * 60) }).Skipped[0].Reason);

    [Fact]
    public void A_repeated_row_counts_once_and_a_conflicting_one_is_a_gap()
    {
        Assert.Equal(144, scratch.ImportOne($"{Days}\na,2024-05-02,08:00,50,1,0").VehiclesPerH);

        var site = scratch.ImportOne($"{Days}\na,2024-05-02,08:00,51,1,0");
        Assert.Equal(104, site.VehiclesPerH);
        Assert.StartsWith("lines 6 and 14 give different counts", Assert.Single(site.Warnings));
    }

    [Fact]
    public void Several_rows_without_times_are_not_taken_for_hours() =>
        Assert.Contains("no column gives their times", Assert.Single(scratch.Import("when,NBT,EBT\nx,1,2\ny,3,4").Skipped).Reason);
}
