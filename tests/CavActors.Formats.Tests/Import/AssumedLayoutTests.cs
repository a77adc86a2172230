using CavActors.Core.Scenarios;
using CsCheck;

namespace CavActors.Formats.Tests.Import;

public sealed class AssumedLayoutTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("20,200,20,200", "LTR")]
    [InlineData("20,600,20,600", "LT TR")]
    [InlineData("100,900,200,0", "L T T R")]
    [InlineData("40,300,0,500", "L T")]
    [InlineData("50,0,50,0", "LR")]
    [InlineData("400,0,50,0", "L L R")]
    public void Lanes_follow_the_volumes(string volumes, string lanes) =>
        Assert.Equal(lanes, scratch.ImportOne($"NBL,NBT,NBR,SBT\n{volumes}").Lanes(Leg.South));

    [Theory]
    [InlineData("100,400,0,400,50,0", "NBL NBT SBT|EBT")]
    [InlineData("150,400,0,400,50,0", "NBL NBT|NBL NBT SBT|EBT")]
    [InlineData("350,400,150,400,50,9", "NBL SBL|NBT SBL SBT|EBT North")]
    [InlineData("0,400,0,400,0,9", "NBT SBT|North")]
    [InlineData("0,400,0,400,0,0", "NBT SBT|North South")]
    public void Stages_protect_busy_left_turns_and_serve_pedestrians(string volumes, string stages) =>
        Assert.Equal(stages.Split('|'), scratch.ImportOne($"NBL,NBT,SBL,SBT,EBT,nx\n{volumes}").Stages());

    [Fact]
    public void A_fifth_leg_is_added_to_a_neighbour()
    {
        var site = scratch.ImportOne("NBT,SBT,EBT,WBT,NEBT\n1,2,3,4,50");

        Assert.Equal([1, 2, 53, 4], site.Approaches());
        Assert.Equal(["the southwest leg is added to the west leg"], site.Notes);
    }

    [Fact]
    public void Any_volumes_make_a_valid_site()
    {
        var names = $"{string.Join(',', Enum.GetNames<MovementName>()[..12])},nx,ex,sx,wx";
        var trusting = new Formats.Import.ImportOptions { Hints = new() { TrustsCounts = true } };
        Gen.OneOf(Gen.Const(0), Gen.Int[1, 60], Gen.Int[1, 1_500]).Array[16].Where(counts => counts[..12].Sum() > 0).Sample(
            counts => Assert.Equal(counts[..12].Sum(), scratch.ImportOne($"{names}\n{string.Join(',', counts)}", trusting).VehiclesPerH),
            iter: 200,
            threads: 1);
    }
}
