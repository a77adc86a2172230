using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Records;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Tells what was left out of the tables of a file as a matter of course.</summary>
internal static class TableNotes
{
    public static IEnumerable<string> OfClasses(List<Flow> flows)
    {
        if (flows.Exists(flow => flow.Class.User == RoadUser.Other))
        {
            yield return "bicycles and other road users that the model lacks are left out";
        }
    }

    public static IEnumerable<string> OfColumns(List<ColumnSet> tables, Reading reading)
    {
        var all = tables.SelectMany(table => table.All).ToList();
        var counts = all.FindAll(column => column.Role == Role.Count);
        var unread = all.Where(column => column.IsUnused && !TableWarnings.MayHoldCounts(column))
            .Where(column => column.Name is not "" || column.Values.Length > 0)
            .Select(column => column.Name is "" ? column.Label : Spelling.Brief(Header.OneLine(column.Name)));
        if (unread.Any())
        {
            yield return $"columns not read: {Spelling.List([.. unread.Distinct()], Spelling.MostNamed)}";
        }

        var valued = reading.Sums.Keys.Select(column => column.Meaning with { Class = null }).ToHashSet();
        var empty = counts.Where(column => column.Meaning.HasTurn && !valued.Contains(column.Meaning with { Class = null }));
        if (empty.Any())
        {
            var names = empty.Select(column => column.Label).Distinct().ToList();
            yield return $"columns without any value: {Spelling.List(names, Spelling.MostNamed)}";
        }

        if (reading.Occasions.Exists(occasion => occasion.When.OffsetMin == 0))
        {
            yield return "times in UTC are kept as written, so dates and hours may not be local";
        }
    }
}
