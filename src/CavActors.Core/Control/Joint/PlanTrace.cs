namespace CavActors.Core.Control.Joint;

/// <summary>The crossings and green times of a plan, kept only for the plan that is chosen.</summary>
internal sealed class PlanTrace(int nodeCount)
{
    /// <summary>Each with the start of its lane's green.</summary>
    public List<(int Node, Crossing Crossing, double GreenStartS)> Crossings { get; } = new(nodeCount);

    public List<double> WalkEndsS { get; } = [];

    /// <summary>The stage after the current one.</summary>
    public int? SecondStage { get; private set; }

    public void AddCut(double walkEndS, int nextStage)
    {
        WalkEndsS.Add(walkEndS);
        SecondStage ??= nextStage;
    }

    public void Clear()
    {
        Crossings.Clear();
        WalkEndsS.Clear();
        SecondStage = null;
    }
}
