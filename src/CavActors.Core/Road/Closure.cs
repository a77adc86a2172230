namespace CavActors.Core.Road;

/// <summary>How long others will still be in the way of a movement, beyond its line. All its routes share this.</summary>
internal sealed class Closure
{
    public double ForS { get; set; }

    public void Raise(double leastS) => ForS = double.MaxNative(ForS, leastS);
}
