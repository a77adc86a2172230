using CavActors.Core.Scenarios;
using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>One count, whatever the layout: a site and a time, a movement and a class, and a number.</summary>
internal readonly record struct CountRecord(Occasion Occasion, Flow Flow, double Count);

/// <summary>The site and the time that the counts of one row share.</summary>
/// <param name="Source">The rows among which it stands.</param>
/// <param name="Row">Where it is.</param>
/// <param name="Site">Its id is empty where no column names it.</param>
/// <param name="When">As written.</param>
/// <param name="Peak">The name of its hour, where it has no time.</param>
internal sealed record Occasion(Source Source, SheetRow Row, NamedSite Site, Moment When, string? Peak)
{
    /// <summary>As a message gives it after the word "line".</summary>
    public string Line => Row.Tab is null ? $"{Row.Line}" : $"{Row.Line} of sheet {Spelling.Quote(Row.Tab)}";
}

/// <summary>A site as the rows of one table name it.</summary>
internal sealed class NamedSite(string id)
{
    public string Id => id;

    public SiteLabel Label { get; set; } = new();
}

/// <summary>A block of a table of counts.</summary>
internal sealed class Source(ColumnSet columns, Block block)
{
    public ColumnSet Columns => columns;

    public Context Context => block.Context;

    public SheetRow FirstRow => block.Rows[0];

    public bool IsLong { get; } = columns.IsLong;

    /// <summary>A long table that has no zeros lists only what was seen.</summary>
    public bool OmitsZeros { get; set; }
}

/// <summary>
/// A movement or a crosswalk, and a class. There is one object for each column and each set of row labels, so two counts of
/// one time with the same object are repeats, and with different objects of one source are parts, such as a left turn and a hard left.
/// </summary>
internal sealed class Flow(Compass from, TrafficClass trafficClass)
{
    public Compass From => from;

    public TrafficClass Class => trafficClass;

    /// <summary>Null where the file gives the turn, or neither.</summary>
    public Compass? To { get; init; }

    public Turn? Turn { get; init; }

    public bool IsUTurn { get; init; }

    public bool IsCrossing { get; init; }

    /// <summary>Its counts are vehicles an hour, however long their interval.</summary>
    public bool IsHourlyRate { get; init; }

    public bool IsTurning => Turn is not null || To is not null;

    /// <summary>The heavy vehicles among its counts.</summary>
    public Flow Heavy => field ??= new(from, TrafficClass.Heavy) { To = To, Turn = Turn, IsUTurn = IsUTurn, IsHourlyRate = IsHourlyRate };
}
