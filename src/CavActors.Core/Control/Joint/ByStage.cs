using System.Runtime.CompilerServices;

namespace CavActors.Core.Control.Joint;

/// <summary>A number for each stage, which needs no allocation.</summary>
[InlineArray(StageSet.MostStages)]
internal struct ByStage
{
    private double first;
}
