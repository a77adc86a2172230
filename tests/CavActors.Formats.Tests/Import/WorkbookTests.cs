namespace CavActors.Formats.Tests.Import;

public sealed class WorkbookTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_workbook_is_read_with_its_own_dates()
    {
        const string Names = "<c r='A1' t='str'><v>Time</v></c><c r='B1' t='str'><v>NBT</v></c><c r='C1' t='str'><v>EBT</v></c>";
        const string Counts = "<c r='A2' s='1'><v>45560.697916666664</v></c><c r='B2'><v>1200</v></c><c r='C2'><v>34</v></c>";

        var site = Assert.Single(Imports.Checked(scratch.WorkbookOfXml(("A", $"<row r='1'>{Names}</row><row r='2'>{Counts}</row>"))).Sites);

        Assert.Equal((new(2024, 9, 25), "16:45", 1_234), (site.Date.Value, site.Start, site.VehiclesPerH));
    }

    [Fact]
    public void Sheets_of_classes_sums_and_hours_count_each_vehicle_once()
    {
        static string Halves(string turns, string cells) =>
            $"Count,,,,LS\nDirection,E.B. on,,,N.B. on\n,approach 1,,,approach 2\n,{turns}\n07:00,{cells}\n07:30,{cells}\nAverage,{cells}";
        const string Turns = "1L,1T,Tot.,2T,2R,Tot.";
        var path = scratch.Workbook(
            ("30-min. Cars", Halves(Turns, "10,20,30,40,5,45")),
            ("30-min. Hvy. Veh.", Halves(Turns, "0,3,3,2,0,2")),
            ("All Motors", Halves(Turns, "10,23,33,42,5,47")),
            ("Peak Hr. Summary", "Mill Town\n" + Halves(Turns, "20,46,66,84,10,94")),
            ("Peds & Bikes", ",approach 1,,approach 2\nTime,Peds EB,Peds WB,Peds NB,Peds SB\n07:00,1,2,3,4\n07:30,1,2,3,4"),
            ("Cars hr.", "Time,EB,NB\n07:00-08:00,60,90"));

        var site = Assert.Single(Imports.Checked(path).Sites);

        Assert.Equal(new(new() { Ebl = 20, Ebt = 46, Nbt = 84, Nbr = 10 }, new() { West = 6, South = 14 }), site.Volumes);
        Assert.Equal((160, 0.062), (site.Span.DayVehicles, site.Settings.Fleet.Heavy));
    }

    [Fact]
    public void Sheets_that_count_the_same_are_sites_unless_one_is_chosen()
    {
        var path = scratch.Workbook(("Elm", "time,NBT,EBT\n08:00,1,2"), ("Ash", "time,NBT,EBT\n08:00,3,4"));

        Assert.Equal([("Elm", 3), ("Ash", 7)], Imports.Checked(path).Sites.Select(site => (site.Id, site.VehiclesPerH)));
        Assert.Equal(7, Assert.Single(Imports.Checked(path, new() { Hints = new() { Tables = ["ash"] } }).Sites).VehiclesPerH);
    }

    [Fact]
    public void A_refusal_names_a_column_of_one_sheet_only()
    {
        var path = scratch.Workbook(("Cars", "NBT,EBT,SBT\n1,2,4"), ("Trucks", "NBT,EBT,NBT\n8,16,32"));

        Assert.EndsWith("--column 'ignore=Trucks!3'", scratch.Refusal(() => Imports.Checked(path)));
        Assert.Equal(31, Imports.Checked(path, new() { Hints = new() { Columns = ["ignore=Trucks!3"] } }).Sites[0].VehiclesPerH);
    }

    [Theory]
    [InlineData(40_000, "counts.xlsx, sheet 'A', row 1: a cell is over the limit of 32,767 characters")]
    [InlineData(33 << 20, "counts.xlsx: xl/sheet0.xml has a cell or a row over the limit of 16 MiB")]
    public void An_enormous_cell_is_refused(int chars, string message)
    {
        var path = scratch.WorkbookOfXml(("A", $"<row><c t='str'><v>{new string('x', chars)}</v></c></row>"));

        Assert.Equal(message, scratch.Refusal(() => Imports.Checked(path)));
    }
}
