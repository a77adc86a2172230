namespace CavActors.Formats.Tests.Import;

/// <summary>Made-up reports, laid out as PETRA's are in the text of a PDF.</summary>
public sealed class FixedWidthTests : IDisposable
{
    private const string Report = """
                                         Quay Counts, Inc.
        Town of Alder                                                   File Name : elm_ash_am
        N/S: Elm Street                                                 Site Code : 00000007
        E/W: Ash Road                                                   Start Date : 5/14/2024
                                                                        Page No    :1
                                  Groups Printed- Cars - Trucks
                          Elm Street                 Ash Road                 Elm Street
                          From North                From East                 From South
         Start Time   Thru Left Peds App. Total Right Left Peds App. Total Right Thru Peds App. Total Int. Total
           07:00 AM    200   10    1        211    20   30    0         50     5  250    2        257        518
           07:30 AM    210   12    0        222    22   31    3         56     6  260    0        266        544
              Total    410   22    1        433    42   61    3        106    11  510    2        523      1,062
        *** BREAK ***
           04:00 PM    100    5    0        105    10   15    0         25     2  120    0        122        252
           04:30 PM    110    6    0        116    11   16    0         27     3  130    0        133        276
              Total    210   11    0        221    21   31    0         52     5  250    0        255        528

        Grand Total    620   33    1        654    63   92    3        158    16  760    2        778      1,590
           Apprch %   94.8    5  0.2             39.9 58.2  1.9              2.1 97.7  0.3
            Total %     39  2.1  0.1       41.1     4  5.8  0.2        9.9     1 47.8  0.1       48.9
             Trucks     20    0    0         20     0    0    0          0     0   32    0         32         52

                          Elm Street                 Ash Road                 Elm Street
                          From North                From East                 From South
         Start Time   Thru Left Peds App. Total Right Left Peds App. Total Right Thru Peds App. Total Int. Total
        Peak Hour Analysis From 07:00 AM to 04:30 PM - Peak 1 of 1
        Peak Hour for Entire Intersection Begins at 07:00 AM
           07:00 AM    200   10    1        211    20   30    0         50     5  250    2        257        518
           07:30 AM    210   12    0        222    22   31    3         56     6  260    0        266        544
        Total Volume   410   22    1        433    42   61    3        106    11  510    2        523      1,062
                PHF   .976 .917 .500       .975  .955 .984 .500       .946  .917 .981 .500       .983       .976

        Peak Hour for Each Approach Begins at:
                     07:00 AM                  07:00 AM                   07:00 AM
           +0 mins.    200   10    1        211    20   30    0         50     5  250    2        257
          +30 mins.    210   12    0        222    22   31    3         56     6  260    0        266

                                     Elm Street
                               Out       In      Total
                                552      433       985
                                     410     22      1
                                    Thru   Left   Peds
                                  Groups Printed- Trucks
                          Elm Street                 Ash Road                 Elm Street
                          From North                From East                 From South
                                           App.                       App.                       App.       Int.
         Start Time   Thru  Left  Peds    Total Right  Left  Peds    Total Right  Thru  Peds    Total      Total
           07:00 AM     10     0     0       10     0     0     0        0     0    16     0       16         26
           07:30 AM     10     0     0       10     0     0     0        0     0    16     0       16         26
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_printed_report_is_read_with_its_date_its_classes_and_its_totals()
    {
        var import = scratch.Import(Report);
        var site = Assert.Single(import.Sites);

        Assert.Equal(new() { Sbt = 410, Sbl = 22, Wbr = 42, Wbl = 61, Nbr = 11, Nbt = 510 }, site.Volumes.Movements);
        Assert.Equal((new(2024, 5, 14), "07:00", 1_584), (site.Date.Value, site.Start, site.Span.DayVehicles));
        Assert.Equal((6, 0.049), (site.PedestriansPerH, site.Settings.Fleet.Heavy));
        Assert.Contains("the counts agree with the file's columns of totals and rows of totals", import.Notes);
    }

    [Fact]
    public void A_table_of_bicycles_that_cannot_be_read_leaves_the_vehicles()
    {
        var import = scratch.Import("""
            Class:          Cars
            Time    NBT   SBT   EBT
            08:00   100   200    60
            Class:          Large Trucks
            Time    NBT   SBT   EBT
            08:00    10    25     5
            Class:          Bicycles (on Road and Crosswalks)
            Time    NBT   NBT   EBT
            08:00     1     2     3
            """);

        Assert.Equal((400, 0.1), (import.Sites[0].VehiclesPerH, import.Sites[0].Settings.Fleet.Heavy));
        Assert.Contains("a table of people or bicycles is not read", Assert.Single(import.Warnings));
    }

    [Fact]
    public void The_number_of_a_bank_is_no_count_and_banks_that_divide_the_total_are_named_once()
    {
        var import = scratch.Import("""
             Start Time   NBL   NBT   SBT   EBR
                 Factor   1.0   1.0   1.0   1.0
               07:00 AM    10   200   150    30
               07:30 AM    12   210   160    35
            Grand Total    22   410   310    65
               Apprch %   5.1  94.9   100
              Unshifted    20   400   303    61
                 Bank 1     2    10     7     4
            """);

        Assert.Equal(new() { Nbl = 22, Nbt = 410, Sbt = 310, Ebr = 65 }, import.Sites[0].Volumes.Movements);
        Assert.StartsWith("the rows 'Unshifted', 'Bank 1' divide the total", Assert.Single(import.Warnings));
    }

    [Fact]
    public void The_studies_of_one_report_are_sites() => Assert.Equal(
        ["elm_ash_am", "elm_oak_am"],
        scratch.Import($"{Report}\n\f{Report.Replace("elm_ash", "elm_oak")}").Sites.Select(site => site.Id));

    [Theory]
    [InlineData("Time    NBL   SBT   EBR\n08:00    10         15\n08:30     0   200   15")]
    [InlineData("Time\u00A0\u00A0NBL\u00A0SBT\u00A0EBR\n08:00\u00A0\u00A010\u00A0200\u00A030")]
    [InlineData("Time  NBL  SBT  EBR\n08:00  10  200   30\nTotal 10   200   30")]
    [InlineData("Time NBL SBT EBR\n08:00 10 200 30")]
    [InlineData("Time   Approach    Turn    Count\n08:00  Northbound  Left       10\n"
        + "08:00  Southbound  Thru      200\n08:00  Eastbound   Right      30")]
    public void Blanks_and_labels_keep_their_columns(string text) =>
        Assert.Equal(new() { Nbl = 10, Sbt = 200, Ebr = 30 }, scratch.ImportOne(text).Volumes.Movements);
}
