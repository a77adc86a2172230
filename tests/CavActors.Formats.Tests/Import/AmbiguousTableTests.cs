using CavActors.Core;
using CavActors.Formats.Counts;
using CavActors.Formats.Import;

namespace CavActors.Formats.Tests.Import;

/// <summary>A table that could be misread is refused, and the option in the message settles it.</summary>
public sealed class AmbiguousTableTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("k,time,NBT,EBT\n1,07:00,1,2\n1,07:30,1,2\n2,07:00,3,4\n2,07:30,3,4", "--column site=k", "6 14")]
    [InlineData("k,time,NBT,EBT\n7,2024-05-01 07:00,1,2\n7,2024-05-01 07:30,1,2\n9,2024-05-02 07:00,3,4\n9,2024-05-02 07:30,3,4",
        "--column site=k", "6 14")]
    [InlineData("time,NBT,EBT\n07:00,1,2\n07:00,3,4", "--add-repeats", "10")]
    [InlineData("time,NBT,EBT\n07:00,1,2\ntime,EBT,NBT\n07:00,3,4", "--table 1", "3")]
    [InlineData(",NB,,,EB\ntime,L,G,R,L,G,R\n07:00,1,20,3,4,50,6", "--means G=thru", "84")]
    [InlineData("movement,seen,modelled\nNBT,1,3\nEBT,2,4", "--column count=seen", "3")]
    [InlineData("movement,volume\nNBT,1\nEBT,2\nslip,4", "--means slip=ignore", "3")]
    [InlineData("movement,volume\nNBT,1\nEBT,2\nslip,4", "--means slip=NBL", "7")]
    [InlineData("NBT,EBT,NBT\n1,2,4", "--column ignore=3", "3")]
    [InlineData("a,b,c\nx,y,4", "--column NBL=3", "4")]
    public void The_option_that_a_refusal_shows_settles_it(string text, string option, string vehicles)
    {
        Assert.Contains(option, RefusalOf(text));
        Assert.Equal(vehicles, string.Join(' ', scratch.Import(text, OptionsOf(option)).Sites.Select(site => site.VehiclesPerH)));
    }

    [Fact]
    public void Options_read_a_table_in_which_nothing_is_known()
    {
        var options = OptionsOf("--column site=p --column time=q --column movement=r --column class=s --column count=t "
            + "--means r:1=NBT --means r:2=EBL --means s:1=car --means s:2=bus");
        var site = scratch.ImportOne("p,q,r,s,t,u\nx,800,1,1,70,5\nx,800,1,2,10,6\nx,800,2,1,20,7", options);

        Assert.Equal(("x", "08:00", 0.1), (site.Id, site.Start, site.Settings.Fleet.Heavy));
        Assert.Equal(new() { Nbt = 80, Ebl = 20 }, site.Volumes.Movements);
    }

    [Fact]
    public void Sites_and_classes_are_found_by_their_cells()
    {
        var import = scratch.Import("""
            p,q,r,time,NBT,EBT
            4,Elm & Ash,Car,08:00,9,0
            4,Elm & Ash,Bus,08:00,1,0
            5,Elm & Oak,Car,08:00,3,4
            5,Elm & Oak,Bicycle,08:00,3,4
            """);

        Assert.Equal([("4", "Elm & Ash", 10), ("5", "Elm & Oak", 7)],
            import.Sites.Select(site => (site.Id, site.Settings.Name, site.VehiclesPerH)));
    }

    [Fact]
    public void A_guessed_side_is_told_and_can_be_turned_round()
    {
        const string Text = "NL,NT,ET\n1,2,4";

        Assert.Contains(scratch.Import(Text).Warnings, note => note.Contains("--means north=northbound"));
        Assert.Equal([0, 3, 0, 4], scratch.ImportOne(Text).Approaches());
        Assert.Equal([3, 0, 4, 0], scratch.ImportOne(Text, OptionsOf("--means north=northbound")).Approaches());
    }

    [Theory]
    [InlineData("--column place=a", "--column place=a: expected a role")]
    [InlineData("--column site=z", "counts.csv: --column site=z: there is no such column. The columns at line 1 are 1 'NBT', 2 'EBT'.")]
    [InlineData("--means a=sideways", "--means a=sideways: expected a word")]
    [InlineData("--table 5", "counts.csv: --table 5: expected a worksheet's name")]
    public void A_wrong_option_is_refused(string option, string message) =>
        Assert.StartsWith(message, scratch.Refusal(() => scratch.Import("NBT,EBT\n1,2", OptionsOf(option))));

    private static ImportOptions OptionsOf(string line)
    {
        var words = line.Split(' ');
        string[] ValuesOf(string option) => [.. words.Skip(1).Where((_, before) => words[before] == option)];
        var hints = new TableHints
        {
            Columns = ValuesOf("--column"),
            Means = ValuesOf("--means"),
            Tables = ValuesOf("--table"),
            AddsRepeats = words.Contains("--add-repeats"),
        };
        return new() { Hints = hints };
    }

    private string RefusalOf(string text)
    {
        try
        {
            var import = scratch.Import(text);
            Assert.Empty(import.Sites);
            return Assert.Single(import.Skipped).Reason;
        }
        catch (BadInputException refusal)
        {
            return refusal.Message;
        }
    }
}
