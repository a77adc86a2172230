using CavActors.Core.Scenarios;

namespace CavActors.Formats.Tests.Import;

/// <summary>Headings, titles and stray rows that lead a reader astray.</summary>
public sealed class MisreadTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(",NB,,SB,,\ntime,Left,Thru,Thru,Exclu. Total,Inclu. Total\n08:00,20,70,110,0,200")]
    [InlineData(",NB,,,SB\ntime,L,S,R,L,S,R\n08:00,20,70,0,0,110,0")]
    [InlineData("from,turn,count\nsouth,L,20\nsouth,S,70\nnorth,S,110")]
    [InlineData(",NORTHBOUND,,SOUTHBOUND\n,1,2,0.5,1.5\ntime,NL,NT,SL,ST\n08:00,20,70,0,110")]
    [InlineData(",Left,Thru\nNB,40,140\nSB,0,220\ntime,NBL,NBT,SBT\n08:00,20,70,110\n09:00,20,70,110")]
    [InlineData("time,NBL vph,NBT vph,SBT vph\n08:00,10,60,100\n08:30,30,80,120")]
    [InlineData("HGV = Heavy Goods Vehicle\nNBL,NBT,SBT\n20,70,110")]
    [InlineData("Bicycles\nmovement,Cars,Vans\nNBL,15,5\nNBT,70,0\nSBT,100,10")]
    [InlineData("Groups Printed- Vehicles - Bikes - Peds\nNBL,NBT,SBT\n20,70,110")]
    [InlineData("Groups Printed- P - Q\nNBL,NBT,SBT\n20,70,110\nGroups Printed- Q\nNBL,NBT,SBT\n1,2,3")]
    [InlineData("movement,Car,XY,Total\nNBL,15,5,20\nNBT,69,1,70\nSBT,100,10,110")]
    [InlineData("time,from,turn,count\n08:00,S,left,20\n08:00,S,thru,70\n08:00,N,thru,110\n08:00,,,200")]
    [InlineData("movement,count\nNBL,20\nNBT,70\nSBT,110\nWhole junction,200")]
    [InlineData(",C to D,C to A,A to C,Arm A Approach,Arm A Exit\ntime,Car,Car,Car,Car,Car\n08:00,20,70,110,110,70")]
    [InlineData("mvmt_id,node_id,type,code,volume,dir\na,3,left,NBL,20,l\nb,3,thru,NBT,70,s\nc,3,thru,SBT,110,s")]
    public void The_movements_are_read_rightly(string text)
    {
        var site = scratch.ImportOne(text);

        Assert.Equal((new() { Nbl = 20, Nbt = 70, Sbt = 110 }, 0), (site.Volumes.Movements, site.Settings.Fleet.Heavy));
    }

    [Theory]
    [InlineData(",NB,,,SB\ntime,L,T,Trucks,T,Trucks\n08:00,20,70,4,110,6")]
    [InlineData("mvmt_id,node_id,mvmt_txt_id,volume,allowed_uses,intersection_id,Volume,Peds,HeavyVehicles\n"
        + "1,3,NBT,,auto,9,50,4,8\n2,3,SBT,,auto,9,150,4,4")]
    [InlineData("Cars\ntime,NBT,SBT\n08:00,45,50\n08:30,45,50\nTrucks\ntime,NBT,SBT\n08:00,2,3\ncamera wiped\n08:30,2,3")]
    [InlineData("Groups Printed- Passenger Vehicles\nNBT,SBT\n90,100\nGroups Printed- 4+ Axle Trucks\nNBT,SBT\n4,6")]
    [InlineData("mvmt_id,node_id,mvmt_code,volume,trucks\n1,3,NBT,50,4\n2,3,SBT,150,6")]
    public void Heavy_vehicles_are_a_share_of_the_traffic(string text)
    {
        var site = scratch.ImportOne(text);

        Assert.Equal((200, 0.05), (site.VehiclesPerH, site.Settings.Fleet.Heavy));
    }

    [Theory]
    [InlineData("Flows in veh/h\ntime,NBT,EBT\n08:00,90,80\n08:30,90,80", "its title speaks of vehicles an hour")]
    [InlineData("time,NBT,EBT\n08:00,20,30\n08:20,20,30\n08:40,20,30\n09:00,60,90", "the sum of the 3 above it, but is read as a count")]
    [InlineData("Trucks\nNBT,EBT\n20,30", "most of its vehicles are read as heavy")]
    public void What_cannot_be_decided_is_a_warning(string text, string warning)
    {
        var import = scratch.Import(text);

        Assert.Contains(import.Warnings.Concat(import.Sites[0].Warnings), each => each.Contains(warning));
    }

    [Fact]
    public void A_count_that_was_not_made_is_a_gap()
    {
        var site = scratch.ImportOne("time,movement,count\n07:00,NBT,n/a\n07:00,EBT,90\n08:00,NBT,30\n08:00,EBT,40");

        Assert.Equal(("08:00", 70), (site.Start, site.VehiclesPerH));
        Assert.Contains("line 2 has no count for 07:00, so such times are gaps", site.Warnings);
    }

    [Fact]
    public void A_column_of_numbers_that_is_left_out_is_a_warning_and_not_a_note()
    {
        var import = scratch.Import("count_id,NBT,EBT,slip road,weather\n77,10,20,35,dry");

        Assert.StartsWith("columns that may hold counts are not read: slip road;", Assert.Single(import.Warnings));
        Assert.Equal(["columns not read: count_id, weather"], import.Notes);
    }

    [Fact]
    public void A_day_across_the_columns_takes_its_legs_from_their_places_and_its_gaps_from_failed_detectors()
    {
        static string Day(Func<int, int> countAt) => string.Join(',', Enumerable.Range(0, 24).Select(countAt));
        var site = scratch.ImportOne($"""
            SCATS Number,Location,Date,{string.Join(',', Enumerable.Range(0, 24).Select(hour => $"V{hour:00}"))}
            12,ELM_RD N of ASH_ST,2024-05-14,{Day(hour => 10 * hour)}
            12,ELM_RD S of ASH_ST,2024-05-14,{Day(hour => hour == 23 ? -1 : hour)}
            """);

        Assert.Equal(("12", "22:00"), (site.Id, site.Start));
        Assert.Equal([22, 220, 0, 0], site.Approaches());
    }

    [Fact]
    public void Phases_without_green_and_a_loop_past_the_stop_line_do_not_cost_a_plan()
    {
        var site = scratch.ImportOne("""
            RECORDNAME,INTID,NBT,EBT
            Lanes,5,1,1
            Volume,5,300,200
            Phase1,5,2,4
            FirstDetect,5,40,40
            LastDetect,5,-10,0
            RECORDNAME,INTID,DATA
            Control Type,5,3
            Cycle Length,5,60
            RECORDNAME,INTID,D1,D2,D3,D4
            MinGreen,5,0,8,0,8
            MaxGreen,5,0,30,0,20
            Yellow,5,3,3,3,3
            AllRed,5,2,2,2,2
            """);

        Assert.Equal(ControlType.Nema, site.Settings.Control.Type);
        Assert.Equal([(2, 35), (4, 25)], site.Settings.Layout.Phases.Select(phase => (phase.Number, phase.SplitS.Value)));
    }

    [Theory]
    [InlineData("%PDF-1.7\n\u0001", "counts.csv: is a PDF; turn it into text with `pdftotext -layout`")]
    [InlineData("\u000f\0%%Synchro11.0%%\0", "counts.csv: is Synchro's own file")]
    [InlineData("Signal,Timestamp,Event Code,Event Parameter\n7,2024-05-14 08:00:00.1,82,3", "counts.csv:1: is a controller's event log")]
    public void A_file_of_another_kind_is_named(string text, string message) =>
        Assert.StartsWith(message, scratch.Refusal(() => scratch.Import(text)));

    [TheoryNeeding(Need.SharedFolder)]
    [InlineData("inclu_total.csv", 200, 0, "16:00")]
    [InlineData("summary_above_quarters.csv", 220, 0, "07:00")]
    [InlineData("s_for_straight.csv", 200, 0, "16:00")]
    [InlineData("lane_row_between_headings.csv", 280, 0, "16:00")]
    [InlineData("heavy_per_approach.csv", 200, 0.1, "16:00")]
    [InlineData("gmns_heavy_percent.csv", 240, 0.1, null)]
    [InlineData("rates_in_quarter_hours.csv", 240, 0, "16:00")]
    [InlineData("first_row_as_header.csv", 250, 0, null)]
    [InlineData("legend_doubles_traffic.csv", 240, 0, "16:00")]
    [InlineData("combined_and_parts.csv", 240, 0, "16:00")]
    [InlineData("unknown_class_dropped.csv", 0, 0.05, "16:00")]
    [InlineData("legend_empties_table.csv", 240, 0, "16:00")]
    [InlineData("title_names_pedestrians.csv", 240, 0, "16:00")]
    [InlineData("sum_rows_without_approach.csv", 160, 0, "16:00")]
    [InlineData("arms_with_exit_totals.csv", 160, 0.1, "16:00")]
    [InlineData("day_across_columns.csv", 160, 0, "16:00")]
    [InlineData("fixed_width.txt", 200, 0, "16:00")]
    [InlineData("utdf_unused_phase.csv", 120, 0, null)]
    public void Each_known_fault_gives_its_400_vehicles(string file, double northboundPerH, double heavy, string start)
    {
        var site = Assert.Single(Imports.Checked(Workspace.Shared($"faults/counts/{file}")).Sites);

        Assert.Equal(
            (400, northboundPerH, heavy, start),
            (site.VehiclesPerH, site.Approaches()[0], site.Settings.Fleet.Heavy, site.Start));
    }
}
