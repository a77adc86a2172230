using CavActors.Formats.Counts.Columns;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Records;

/// <summary>What the tables of one file share while they are read, and what they leave behind.</summary>
internal sealed class Reading(Sheet sheet, Vocabulary words, bool trustsCounts)
{
    private readonly Dictionary<string, Moment?> moments = [];
    private readonly Dictionary<string, Compass> armsInHeadings = [];
    private readonly HashSet<string> warnings = [];
    private readonly HashSet<string> notes = [];
    private readonly HashSet<string> agreeing = [];
    private readonly HashSet<string> classesOfBlocks = [];
    private bool hasDoubts;

    public Sheet Sheet => sheet;

    public SheetNumbers Numbers { get; } = new(sheet);

    /// <summary>Every row that was read, even one without a count.</summary>
    public List<Occasion> Occasions { get; } = [];

    public List<CountRecord> Records { get; } = [];

    /// <summary>The sum of each column that has a count, over the rows that were read.</summary>
    public Dictionary<Column, double> Sums { get; } = [];

    /// <summary>The cells of long tables that say that a count was not made, such as "n/a". Their counts are 0.</summary>
    public List<CountRecord> Missing { get; } = [];

    /// <summary>Guesses that change the numbers.</summary>
    public IEnumerable<string> Warnings => warnings;

    public IEnumerable<string> Notes =>
        agreeing.Count == 0 || hasDoubts ? notes : notes.Prepend($"the counts agree with the file's {string.Join(" and ", agreeing)}");

    public void Note(string note) => notes.Add(note);

    public void Warn(string warning) => warnings.Add(warning);

    public void WarnIf(bool isSo, string warning) => warnings.UnionWith(isSo ? [warning] : []);

    /// <param name="totals">Such as "rows of totals".</param>
    public void Agree(string totals) => agreeing.Add(totals);

    /// <summary>
    /// The file's own totals speak against what was read. That refuses the file if it bears on the volumes, unless the user trusts them.
    /// </summary>
    public void Doubt(ColumnSet table, SheetRow row, string cause, bool isMaterial = true)
    {
        if (isMaterial && table.HasMainTraffic && !trustsCounts)
        {
            throw sheet.Error(row, $"{cause}; {Findings.TrustAdvice}");
        }

        hasDoubts = true;
        Warn($"{sheet.PlaceOf(row)}: {cause}");
    }

    public Moment? MomentOf(string cell)
    {
        if (!moments.TryGetValue(cell, out var moment))
        {
            moment = Moment.Parse(cell);
            moments[cell] = moment;
        }

        return moment;
    }

    /// <summary>Whether the label names a class that has a block of its own, which a row under another table then only sums up.</summary>
    public bool HasBlockOf(string label) => classesOfBlocks.Contains(words.ClassOfTitle(label)?.Key ?? Spelling.Fold(label));

    /// <summary>Takes from a table what the others need.</summary>
    public void Learn(ColumnSet columns)
    {
        classesOfBlocks.UnionWith(columns.Section.Blocks.Select(block => block.Context.Class?.Key).OfType<string>());

        // A column under both "Eastbound" and "Approach 1" says where that arm is.
        foreach (var column in columns.All.Where(column => column.StartsGroup))
        {
            if (column.Meaning is { From: { } side, FromArm: { } arm })
            {
                armsInHeadings.TryAdd(arm, side);
            }
        }
    }

    public Compass? SideOfArm(string arm, Preamble preamble)
    {
        var known = armsInHeadings.Where(entry => !preamble.Arms.ContainsKey(entry.Key)).Concat(preamble.Arms).ToDictionary();
        var isNumber = char.IsAsciiDigit(arm[0]);
        foreach (var name in (isNumber ? "123456789" : "abcdefgh").Select(letter => $"{letter}"))
        {
            if ((words.Given($"arm {name}") ?? words.Given(name))?.From is { } given)
            {
                known[name] = given;
            }
        }

        if (known.TryGetValue(arm, out var side))
        {
            return side;
        }

        var guess = Arms.Clockwise(arm, known);
        var capital = arm.ToUpperInvariant();
        if (guess is { } guessed)
        {
            var compass = Core.Scenarios.Setting.NameOf(guessed);
            Warn($"arms are taken to run clockwise, so that {capital} is the {compass} leg; --means {capital}=SIDE says otherwise");
        }

        return guess;
    }
}
