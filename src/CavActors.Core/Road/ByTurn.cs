using System.Runtime.CompilerServices;
using CavActors.Core.Scenarios;

namespace CavActors.Core.Road;

/// <summary>Something for each turn, kept inside its owner.</summary>
[InlineArray(Movement.TurnCount)]
internal struct ByTurn<T>
{
    private T first;
}
