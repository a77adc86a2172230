using CavActors.Core;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>The columns of one section, which the recognisers give their roles one after another.</summary>
internal sealed class ColumnSet(Sheet sheet, Section section, Vocabulary words, IReadOnlyList<Column> all)
{
    public Section Section => section;

    public Vocabulary Words => words;

    public IReadOnlyList<Column> All => all;

    public IEnumerable<Column> Free => all.Where(column => column.IsFree);

    /// <summary>What was guessed.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>Why it is not a table of counts, where it came near to one.</summary>
    public BadInputException? NearMiss { get; set; }

    /// <summary>Its rows say which approach or movement they count.</summary>
    public bool IsLong => all.Any(column => column.Role is Role.From or Role.Direction or Role.To or Role.Movement);

    public bool IsGmns => all.Any(column => column.Keys[0] is "mvmtid" or "iblinkid");

    /// <summary>It is not only of trucks, people or bicycles, as some sheets of a workbook are.</summary>
    public bool HasMainTraffic =>
        section.Blocks.Exists(block => block.Context.Class?.User is null or RoadUser.All or RoadUser.Light)
        && With(Role.Count).Any(column => !column.Meaning.IsOnFoot);

    public Column? this[Role role] => all.FirstOrDefault(column => column.Role == role);

    public IEnumerable<Column> With(Role role) => all.Where(column => column.Role == role);

    /// <summary>The free columns with these folded names, in the order of the names.</summary>
    public IEnumerable<Column> Named(params string[] names) =>
        names.SelectMany(name => Free.Where(column => column.Keys.Contains(name))).Distinct();

    /// <summary>Gives the role to the first of the columns, unless another has it.</summary>
    public void ByHeading(Role role, IEnumerable<Column> candidates)
    {
        if (this[role] is null)
        {
            candidates.FirstOrDefault()?.ByHeading(role);
        }
    }

    /// <inheritdoc cref="ByHeading"/>
    public void ByContent(Role role, IEnumerable<Column> candidates)
    {
        if (this[role] is null)
        {
            candidates.FirstOrDefault()?.ByContent(role);
        }
    }

    public BadInputException Error(string cause) => sheet.Error(section.Start, cause);
}
