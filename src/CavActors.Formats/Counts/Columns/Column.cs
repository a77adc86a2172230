using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Columns;

/// <summary>What a column is read as. In kebab case these are the roles of --column.</summary>
internal enum Role
{
    Unread,
    Site,
    Name,
    Latitude,
    Longitude,

    /// <summary>The number of a site's signal, which Toronto calls px.</summary>
    Signal,

    /// <summary>The `ctrl_type` of GMNS.</summary>
    Control,
    Date,
    Year,
    Month,
    Day,
    Time,
    Hour,
    Minute,
    End,
    EndHour,
    EndMinute,

    /// <summary>The leg of entry.</summary>
    From,

    /// <summary>The direction of travel on entry.</summary>
    Direction,
    To,
    Movement,
    Class,

    /// <summary>Rows that differ only here are parts of one count, as the lanes of a movement are.</summary>
    Sum,
    Count,

    /// <summary>The share of heavy vehicles in the row's count.</summary>
    HeavyPercent,
    Ignore,
}

/// <summary>One column of a section: its headings, a sample of its cells, and what the recognisers have made of it.</summary>
internal sealed class Column(int index, string name, IReadOnlyList<SheetRow> sample)
{
    private string[]? values;
    private string[]? keys;
    private bool? prefersClocks;

    public int Index => index;

    /// <summary>Its lowest heading. Empty where it has none.</summary>
    public string Name { get; } = name;

    /// <summary>Its headings from the top down, as people see them.</summary>
    public string Heading { get; set; } = name;

    /// <summary>What its own name says.</summary>
    public Meaning? OwnMeaning { get; set; }

    /// <summary>What all its headings say.</summary>
    public Meaning Meaning { get; set; } = Meaning.None;

    /// <summary>An approach or a movement stands above this very column, not only above one to its left.</summary>
    public bool StartsGroup { get; set; }

    /// <summary>Where the times run across the table, the time of this column.</summary>
    public Moment? When { get; set; }

    /// <summary>A heading gives its unit as vehicles an hour, however long a row lasts.</summary>
    public bool IsHourlyRate { get; set; }

    public Role Role { get; private set; }

    /// <summary>How it was recognised, or why it is left out.</summary>
    public string Reason { get; private set; } = "its heading and its cells are not recognised";

    public bool IsChosen { get; private set; }

    public bool IsFree => Role == Role.Unread;

    /// <summary>It is not read, and neither the user nor arithmetic has said that this is right.</summary>
    public bool IsUnused => Role is Role.Unread or Role.Ignore && !IsChosen && !IsProvenTotal;

    public bool IsProvenTotal { get; private set; }

    /// <summary>Its number as --column takes it: with its worksheet, since other sheets may have other columns there.</summary>
    public string Number => sample is [{ Tab: { } tab }, ..] ? $"{tab.Trim()}!{index + 1}" : $"{index + 1}";

    /// <summary>How --column would name it.</summary>
    public string Handle => Name is "" || Heading != Name ? Number : Header.OneLine(Name);

    /// <summary>How a message names it.</summary>
    public string Label => Heading is "" ? $"column {index + 1}" : Spelling.Brief(Heading);

    /// <summary>The cells of the sample that have a value.</summary>
    public string[] Values => values ??= [.. sample.Select(row => row[index]).Where(cell => !SheetNumbers.IsNoValue(cell))];

    public bool HoldsNumbers => Values.Length > 0 && Mostly(Cells.IsNumber);

    public bool HoldsClocks => Mostly(cell => Cells.IsClock(cell) && Moment.Parse(cell) is not null);

    /// <summary>It has more times such as 07:15 than bare numbers.</summary>
    public bool PrefersClocks => prefersClocks ??= Values.Count(Cells.IsClock) > Values.Count(Cells.IsNumber);

    /// <summary>As shares and factors do, and counts do not.</summary>
    public bool HoldsFractions => Mostly(cell => cell.EndsWith('%') || SheetNumbers.Peek(cell) % 1 > 0);

    /// <summary>As where a label is typed only on the first of its rows, or merged over them.</summary>
    public bool IsMostlyBlank => 2 * Values.Length <= sample.Count + 1;

    /// <summary>Its name folded as written, in English, and in English backwards, so that "Id_Carrefour" is "intersectionid".</summary>
    public string[] Keys => keys ??= KeysOf(Name);

    public static string[] KeysOf(string heading)
    {
        if (heading.Length > Lexicon.LongestPhraseChars)
        {
            return [""];
        }

        var bare = Header.WithoutUnit(heading);
        var english = Lexicon.English(bare).Split(' ').Where(word => word is not "d").ToList();
        return [Spelling.Fold(bare), string.Concat(english), string.Concat(Enumerable.Reverse(english))];
    }

    public bool IsNamed(params string[] names) => Keys.Any(names.Contains);

    /// <summary>More than half, since totals and remarks stand among the values.</summary>
    public bool Mostly(Func<string, bool> test) =>
        2 * Values.CountBy(value => value).Where(same => test(same.Key)).Sum(same => same.Value) > Values.Length;

    public void ByHeading(Role role) => Assign(role, "by its heading");

    public void ByContent(Role role) => Assign(role, "by its cells");

    public void ByOption(Role role)
    {
        Assign(role, "by --column");
        IsChosen = true;
        IsHourlyRate = false;
    }

    public void LeaveOut(string reason) => Assign(Role.Ignore, reason);

    public void LeaveOutAsTotal(string reason)
    {
        LeaveOut(reason);
        IsProvenTotal = true;
    }

    private void Assign(Role role, string reason)
    {
        Role = role;
        Reason = reason;
    }
}
