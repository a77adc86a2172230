using CavActors.Core.Scenarios;
using CavActors.Formats.Counts;

namespace CavActors.Formats.Tests.Import;

public sealed class CountTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("NBL,SBT,EBR\n10,1200,30")]
    [InlineData("nb_l;sb_t;eb_r\n10,0;1.200;30")]
    [InlineData("NB Left,SB Thru,EB Right,Total\n10,\"1,200\",30,1240\n")]
    [InlineData("Counts\n\nNorthbound Left\tSouthbound Through\tEastbound Right Turn\n10\t1 200\t30")]
    [InlineData(",NB,,,SB,,,EB\nL,T,R,L,T,R,L,T,R\n10,0,0,0,1200,0,0,0,30")]
    [InlineData("NBLT,NBU,SBTH,EBRT\n6,4,1200,30")]
    [InlineData("Left NB,Thru SB,Right EB,Set\n10,1200,30,4")]
    [InlineData("s_appr_cars_l,n_appr_cars_t,n_appr_bus_t,w_appr_truck_r,n_appr_bike\n10,1190,10,30,99")]
    [InlineData("NBL,NBL trucks,SBT,EBR\n10,2,1200,30")]
    [InlineData(",Northbound,,Main St (SB),From West\nPeriod,Left,App Total,Thru,Right\n"
        + "AM peak,1,1,2,3\nPM peak,10,10,1200,30\nTotal,11,11,1202,33")]
    public void Movements_are_known_by_their_usual_names(string text) =>
        Assert.Equal(new() { Nbl = 10, Sbt = 1_200, Ebr = 30 }, scratch.ImportOne(text).Volumes.Movements);

    [Theory]
    [InlineData("date,time", "2024-09-25,16:45")]
    [InlineData("Date,Start Time", "9/25/24,4:45 PM")]
    [InlineData("date,time", "25.09.2024,1645")]
    [InlineData("date,interval", "25-Sep-2024,4:45-5:45 pm")]
    [InlineData("date,time", "\"Wednesday, September 25, 2024\",16:45:00")]
    [InlineData("time_start", "2024-09-25 16:45:00-04")]
    [InlineData("timestamp", "45560.69792")]
    [InlineData("date,end time", "25/09/2024,17:45")]
    [InlineData("year,month,day,time_start_hour,time_start_min", "2024,09,25,16.0,45.0")]
    public void Dates_and_times_are_read_as_people_write_them(string names, string cells)
    {
        var site = scratch.ImportOne($"{names},NBT,EBT\n{cells},100,200");

        Assert.Equal((new(2024, 9, 25), "16:45", 300), (site.Date.Value, site.Start, site.VehiclesPerH));
    }

    [Fact]
    public void Dates_that_could_choose_other_counts_need_their_order()
    {
        const string Text = "date,time,NBT,EBT\n03/04/2024,08:00,1,1\n04/03/2024,08:00,2,2";

        Assert.EndsWith("add --date-order mdy or --date-order dmy", scratch.Refusal(() => scratch.Import(Text)));
        Assert.Equal(4, scratch.ImportOne(Text, new() { DateOrder = DateOrder.Mdy }).VehiclesPerH);
        Assert.Equal(2, scratch.ImportOne(Text, new() { DateOrder = DateOrder.Dmy }).VehiclesPerH);
    }

    [Theory]
    [InlineData("", "counts.csv: is empty")]
    [InlineData("a,b\n1,2", "counts.csv: has no row that names movements")]
    [InlineData("NBT,EBT", "counts.csv: has no counts under its header")]
    [InlineData("NBT,EBT\n1,l2", "counts.csv:2: EBT: 'l2' is not a number")]
    [InlineData("NBT,EBT\n1,-2", "counts.csv:2: EBT: '-2' cannot be a count")]
    [InlineData("NBT,EBT\n1,1.200", "counts.csv:2: EBT: '1.200' may have decimals or thousands")]
    [InlineData("NBT,EBT\n1,1,200", "counts.csv:2: 3 cells under a header of 2")]
    [InlineData(",NB,,SB\nL,T,T,R\n1,2,3,4", "counts.csv:1: it is unclear which columns each approach has")]
    [InlineData("NBT,EBT,NBT\n1,2,3", "counts.csv:1: more than one column is named 'NBT'")]
    [InlineData("date,NBT,EBT\n########,1,2", "counts.csv:2: date: '########' is not a date")]
    [InlineData("date,NBT,EBT\n2024-02-30,1,2", "counts.csv:2: the date does not exist")]
    [InlineData("PK\u0003\u0004 and no more", "counts.csv: cannot be read as an Excel workbook")]
    public void A_file_that_could_be_misread_is_refused(string text, string message) =>
        Assert.StartsWith(message, scratch.Refusal(() => scratch.Import(text)));

    [Fact]
    public void Torontos_older_schema_sums_its_classes()
    {
        var site = scratch.ImportOne("""
            _id,count_date,location_id,location,lng,lat,px,time_start,time_end,sb_cars_t,sb_truck_t,wb_cars_l,wb_bus_l,nx_peds,nx_bike,nx_other
            1,2019-05-01,77,A ST AT B AVE,-79.5,43.5,12,2019-05-01T08:00:00,2019-05-01T08:30:00,80,5,10,5,7,50,1
            2,2019-05-01,77,A ST AT B AVE,-79.5,43.5,12,2019-05-01T08:30:00,2019-05-01T09:00:00,80,5,10,5,8,50,1
            """);

        Assert.Equal(("77", "A ST AT B AVE", 0.1), (site.Id, site.Settings.Name, site.Settings.Fleet.Heavy));
        Assert.Equal(new(new() { Sbt = 170, Wbl = 30 }, new() { North = 15 }), site.Volumes);
    }

    [Fact]
    public void Stacked_classes_are_summed_without_bicycles_or_their_totals()
    {
        static string Block(string title, string cells) =>
            $"{title}\nEntry,North,,,,East\nDirection,Southbound,,,,Westbound\n"
            + $"Start Time,Thru,U-Turn,Peds CW,Peds CCW,Left\n5/20/2021 7:00,{cells}\n";
        var site = scratch.ImportOne(
            "Summary\nBin Size,60 minutes\nStart Time,5/20/2021 7:00\nLocation,Elm and Ash\nLatitude and Longitude,\"42.5,-83.25\"\n"
            + Block("Lights", "70,2,0,0,18") + Block("Articulated Trucks", "10,0,0,0,0") + Block("Bicycles", "9,9,9,9,9")
            + Block("Pedestrians", "0,0,3,4,0") + Block("Totals", "89,11,12,13,27"));

        Assert.Equal(("Elm and Ash", 42.5, 0.1), (site.Id, site.Settings.Location.Latitude, site.Settings.Fleet.Heavy));
        Assert.Equal(new(new() { Sbt = 80, Sbl = 2, Wbl = 18 }, new() { North = 7 }), site.Volumes);
    }

    [Fact]
    public void An_unknown_class_is_counted_and_named()
    {
        var import = scratch.Import("Cars\nNBT,EBT\n10,20\nBicycles\nNBT,EBT\n5,5\nTuk-tuks\nNBT,EBT\n1,2");

        Assert.Equal(33, Assert.Single(import.Sites).VehiclesPerH);
        Assert.StartsWith("the class 'Tuk-tuks' is not known, and is added to the light vehicles", import.Sites[0].Warnings[0]);
    }

    [Fact]
    public void What_is_left_out_or_guessed_is_told()
    {
        var import = scratch.Import("site,lat,lng,time,NBT,EBT,WBT,weather\na,4833000,630000,08:00,1,2,,wet\nb,,,08:00,*,*,*,dry");

        Assert.Equal(["columns not read: weather", "columns without any value: WBT"], import.Notes);
        Assert.EndsWith("as an hour", Assert.Single(Assert.Single(import.Sites).Warnings));
        Assert.Contains("not degrees", Assert.Single(import.Sites[0].Notes));
        Assert.Equal(new("b", "has no counts"), Assert.Single(import.Skipped));
    }

    [Fact]
    public void A_summary_gives_the_busier_peak_of_each_signal()
    {
        var import = scratch.Import("""
            centreline_id,centreline_type,px,total_pedestrian,am_peak_start,am_peak_vehicle,pm_peak_start,pm_peak_vehicle,n_appr_vehicle,e_appr_vehicle,s_appr_vehicle,w_appr_vehicle
            1,2,1 010,300,2025-03-01T08:15:00,1000,2025-03-01T17:00:00,900,4000,2000,4000,0
            2,2,,0,2025-03-01T08:15:00,10,2025-03-01T17:00:00,9,40,20,40,0
            3,1,11,0,2025-03-01T08:15:00,10,2025-03-01T17:00:00,9,40,0,40,0
            """);
        var site = Assert.Single(import.Sites);

        Assert.Equal(("08:15", 30), (site.Start, site.PedestriansPerH));
        Assert.Equal(new() { Sbt = 333, Sbl = 67, Nbt = 333, Nbr = 67, Wbl = 100, Wbr = 100 }, site.Volumes.Movements);
        Assert.Contains(Assumption.Turns, site.Settings.Assumed);
        Assert.Equal(["2", "3"], import.Skipped.Select(skipped => skipped.Id));
    }

    [Theory]
    [InlineData("007")]
    [InlineData("null")]
    [InlineData("- Côte: \"A\" # \\ {B}, &C")]
    public void Ids_and_names_stay_text(string id)
    {
        var cell = $"\"{id.Replace("\"", "\"\"")}\"";
        var locations = scratch.Write("places.csv", $"site_id,name,lat,lon\n{cell},{cell},1.5,2.5\nother,x,0,0");
        var site = scratch.ImportOne($"site_id,NBT,EBT\n{cell},1,2", new() { LocationsPath = locations });

        Assert.Equal((id, id, 2.5), (site.Id, site.Settings.Name, site.Settings.Location.Longitude));
    }
}
