using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Words;

namespace CavActors.Formats.Counts.Totals;

/// <summary>What was read of one approach in one interval.</summary>
/// <param name="Vehicles">Of all its turns.</param>
/// <param name="Heavy">Among those.</param>
/// <param name="UTurns">Among those. A total may leave them out.</param>
/// <param name="Others">Bicycles and people, whom a total may include.</param>
internal readonly record struct TurnsOfApproach(double Vehicles, double Heavy, double UTurns, double Others)
{
    public TurnsOfApproach With(Tally tally, bool isCrossing, bool isUTurn) => isCrossing
        ? this with { Others = Others + tally.Count + tally.Others }
        : new(Vehicles + tally.Count, Heavy + tally.Heavy, UTurns + (isUTurn ? tally.Count : 0), Others + tally.Others);
}

/// <summary>Holds a site's counts against the totals that its file gives by class, by approach and by hour.</summary>
internal sealed class SiteTotals(Findings findings)
{
    private int totalCount;
    private int offCount;
    private double vehicles;
    private double differences;
    private string? firstDifference;
    private bool hasHeavyByApproach;

    public void CheckClasses(Tally movement)
    {
        if (movement.Total is var (occasion, total, agrees))
        {
            Count(agrees, occasion, total, "its classes", movement.Count);
        }
    }

    public void CheckHour(Occasion occasion, double total, double sum) =>
        Count(Figures.AreEqual(total, sum), occasion, total, "the shorter counts of its time", sum);

    /// <summary>Takes an approach's own figures beside its turns. Gives the heavy vehicles that only they show.</summary>
    public double CheckApproach(List<CountRecord> records, Tally approach, TurnsOfApproach turns)
    {
        var own = records.FindAll(record => record.Flow.Class.User != RoadUser.Other && !record.Occasion.Source.Context.IsSummary);
        if (approach.Clash is null && own.Exists(record => record.Flow.Class is { User: RoadUser.All } or { HasCars: true }))
        {
            var agrees = Figures.IsBetween(approach.Count, turns.Vehicles - turns.UTurns, turns.Vehicles + turns.Others);
            Count(agrees, own[0].Occasion, approach.Count, "the turns of its approach", turns.Vehicles);
        }

        var heavy = turns.Heavy == 0 && own.Count > 0 ? Math.Min(approach.Heavy, turns.Vehicles) : 0;
        hasHeavyByApproach |= heavy > 0;
        return heavy;
    }

    public void Report()
    {
        findings.WarnIf(hasHeavyByApproach, "its heavy vehicles are given by approach, and are taken to be among those of the turns");
        if (firstDifference is null)
        {
            findings.NoteIf(totalCount > 0, "its counts agree with the file's totals by class, approach or hour");
            return;
        }

        var cause = $"{firstDifference} ({offCount:N0} of {totalCount:N0} totals differ)";
        if (Figures.IsMaterial(differences, vehicles))
        {
            findings.Doubt(cause);
            return;
        }

        findings.Warn(cause);
    }

    private void Count(bool agrees, Occasion occasion, double total, string parts, double sum)
    {
        // A form has zeros where nobody filled in the totals.
        if (total == 0)
        {
            return;
        }

        totalCount++;
        vehicles += sum;
        if (agrees)
        {
            return;
        }

        offCount++;
        differences += Math.Abs(total - sum);
        firstDifference ??= $"a total on line {occasion.Line} is {total}, but {parts} sum to {sum}";
    }
}
