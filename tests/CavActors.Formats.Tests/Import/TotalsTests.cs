using CavActors.Core;
using CavActors.Formats.Import;

namespace CavActors.Formats.Tests.Import;

/// <summary>What was read is held against the file's own totals, and against what an intersection can be.</summary>
public sealed class TotalsTests : IDisposable
{
    private static readonly ImportOptions Trusting = new() { Hints = new() { TrustsCounts = true } };

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("time,NBT,EBT,Q\n08:00,10,20,30\n08:30,30,40,70")]
    [InlineData("time,NBT,EBT\n08:00,10,20\n08:30,30,40\nOverall,40,60")]
    [InlineData("time,NBT,EBT\nTotal,40,60\n08:00,10,20\n08:30,30,40")]
    [InlineData("movement,Cars,Trucks,Total\nNBT,35,5,40\nEBT,60,0,60")]
    [InlineData("time,NBT,EBT\n08:00-08:30,10,20\n08:30-09:00,30,40\n08:00-09:00,40,60")]
    [InlineData("NBL,NBT,EBT,NB,EB\n10,30,60,40,60")]
    [InlineData("movement,class,count\nNBT,Cars,9\nNBT,Bus,1\nNBT,MV,10\nEBT,Cars,20\nEBT,MV,20\n"
        + "SBT,Cars,30\nSBT,MV,30\nWBT,Bus,40\nWBT,MV,40")]
    public void Totals_under_any_name_are_said_to_agree_and_are_not_added(string text)
    {
        var import = scratch.Import(text);

        Assert.Equal(100, Assert.Single(import.Sites).VehiclesPerH);
        Assert.Contains(import.Notes.Concat(import.Sites[0].Notes), note => note.Contains("agree"));
    }

    [Fact]
    public void A_total_with_the_heading_of_a_movement_is_found_by_arithmetic()
    {
        var import = scratch.Import("time,NBL,NBT,NBU\n08:00,1,20,21\n08:15,5,22,27\n08:30,2,30,32\n08:45,4,16,20");

        Assert.Equal(100, Assert.Single(import.Sites).VehiclesPerH);
        Assert.StartsWith("NBU is the sum of NBL, NBT in every row", Assert.Single(import.Warnings));
    }

    [Fact]
    public void A_total_with_the_label_of_a_time_is_found_by_arithmetic()
    {
        var site = scratch.ImportOne("time,NBT,SBT,EBT,WBT\n08:00,1,9,5,20\n08:20,7,3,6,11\n08:40,4,4,16,14\n09:00,12,16,27,45");

        Assert.Equal(("08:00", 100), (site.Start, site.Span.DayVehicles));
    }

    [Theory]
    [InlineData("time,NBT,EBT,Total\n08:00,10,20,30\n08:20,10,20,50\n08:40,10,30,40",
        "counts.csv:3: Total is 50, but NBT, EBT sum to 30", 100)]
    [InlineData("time,NBT,EBT,Total\n08:00,40,60,130", "counts.csv:1: Total is not the sum of the columns that were read", 100)]
    [InlineData("time,NBT,EBT,slip,Total\n08:00,40,60,30,130", "counts.csv:1: Total includes slip, which is not read", 100)]
    [InlineData("time,NBT,EBT\n08:00,10,20\n08:30,30,40\nTotal,40,90", "counts.csv:4: EBT: the total is 90, but the rows", 100)]
    [InlineData("movement,Cars,Trucks,Total\nNBT,35,5,55\nEBT,60,0,60", "a total on line 2 is 55, but its classes sum to 40", 100)]
    [InlineData("NBL,NBT,EBT,NB\n10,30,60,75", "a total on line 2 is 75, but the turns of its approach sum to 40", 100)]
    [InlineData("time,NBT,EBT\n08:00-08:30,10,20\n08:30-09:00,30,40\n08:00-09:00,40,80", "line 4 is 80, but the shorter counts", 100)]
    [InlineData("NBT,SBT,SBU\n40,60,150", "most of its vehicles make U-turns", 250)]
    [InlineData("NBL,SBL,EBR,WBR\n25,25,25,25", "none of its four legs has through traffic", 100)]
    [InlineData("NBT,EBT\n7000,5000", "7,000 veh/h NBT and 5,000 veh/h EBT are more than its lanes can carry", 12_000)]
    [InlineData("time,NBT,EBT\n07:00,90,60\n08:00,80,70\n09:00,900,600",
        "its traffic from 09:00 is over 5 times that of any other time", 1_500)]
    public void Counts_in_doubt_are_refused_unless_they_are_trusted(string text, string doubt, double vehiclesPerH)
    {
        var refusal = RefusalOf(text);
        var trusted = scratch.Import(text, Trusting);

        Assert.Contains(doubt, refusal);
        Assert.Contains("--trust-counts", refusal);
        Assert.Equal(vehiclesPerH, Assert.Single(trusted.Sites).VehiclesPerH);
        Assert.Contains(trusted.Warnings.Concat(trusted.Sites[0].Warnings), warning => warning.Contains(doubt));
    }

    [Fact]
    public void A_slip_of_the_pen_is_a_warning()
    {
        var import = scratch.Import("time,NBT,EBT,Total\n08:00,100,200,300\n08:20,100,200,302\n08:40,100,300,400");

        Assert.Equal(1_000, Assert.Single(import.Sites).VehiclesPerH);
        Assert.EndsWith("counts.csv:3: Total is 302, but NBT, EBT sum to 300", Assert.Single(import.Warnings));
        Assert.Empty(import.Notes);
    }

    private string RefusalOf(string text)
    {
        try
        {
            return Assert.Single(scratch.Import(text).Skipped).Reason;
        }
        catch (BadInputException refusal)
        {
            return refusal.Message;
        }
    }
}
