using System.Text.RegularExpressions;
using CavActors.Formats.Counts.Words;
using CavActors.Formats.Text;

namespace CavActors.Formats.Counts.Tables;

/// <summary>Follows the worksheets, titles and preambles down a file, and gives the context of each row of figures.</summary>
internal sealed partial class Titles(Sheet sheet, Vocabulary words)
{
    // Among blocks of classes, any title names a class. Elsewhere it is only a title.
    private readonly bool hasClasses = sheet.Rows
        .SelectMany(row => new[] { row.Tab, row.OnlyCell })
        .OfType<string>()
        .Distinct()
        .Any(text => words.ClassOfTitle(text)?.User == RoadUser.Light);

    private readonly bool hasClassTabs =
        sheet.Rows.Select(row => row.Tab).OfType<string>().Distinct().Any(tab => words.ClassOfTitle(tab)?.HasCars == true);

    // The name of the worksheet says what it holds, so the titles on it, such as the surveyor's address, do not.
    private bool isTabTelling;
    private bool isSummaryTab;
    private bool isClassFresh;
    private bool hasFigures;

    // Worksheets for the classes of one site repeat its name, not always in the same spelling. The first one's holds.
    private SiteLabel? labelOnClassTabs;

    public Context Context { get; private set; } = new(new Preamble());

    /// <summary>A name such as "Peak Hour Summary" or "Totals".</summary>
    public static bool IsSummary(string title) => Summary().IsMatch(Lexicon.English(title));

    public void StartTab(string? tab)
    {
        Context = new(Context.Preamble);
        hasFigures = false;
        isTabTelling = false;
        isSummaryTab = false;
        isClassFresh = false;
        if (tab is not null && BlankTab().IsMatch(tab))
        {
            isTabTelling = hasClassTabs;
        }
        else if (tab is not null)
        {
            AddTitle(tab);
            isSummaryTab = hasClassTabs && Context.IsSummary;
            isTabTelling = isClassFresh || hasClassTabs;
        }
    }

    /// <summary>False where the row is no preamble.</summary>
    public bool AddPreamble(SheetRow row)
    {
        if (Context.Preamble.With(row) is not { } said)
        {
            return false;
        }

        Context = Context with { Preamble = labelOnClassTabs is { } label && !hasFigures ? said with { Label = label } : said };
        return true;
    }

    public void AddTitle(string title)
    {
        if (IsLegend(title) || AddClass(title))
        {
            return;
        }

        if (words.Of(title) is { HasEntry: true } way && !Cells.IsJunction(title))
        {
            Context = Context with { Way = way };
        }
        else if (isTabTelling || isClassFresh)
        {
            return;
        }
        else if ((IsSummary(title) || Cells.IsSum(title)) && !Cells.IsPeak(title))
        {
            Context = Context with { Title = title, Class = null, IsSummary = true };
        }
        else
        {
            var isClass = hasClasses && !Cells.IsPeak(title) && !Cells.IsJunction(title) && !Cells.IsClock(title);
            Context = Context with { Title = title, Class = isClass ? TrafficClass.Unknown(title) : Context.Class, IsSummary = false };
        }
    }

    /// <summary>False where the text is no class.</summary>
    public bool AddClass(string title)
    {
        if (words.ClassOfTitle(title) is not { } named)
        {
            return false;
        }

        Context = Context with { Class = named, IsSummary = isSummaryTab };
        isClassFresh = true;
        return true;
    }

    public void PassFigures()
    {
        labelOnClassTabs ??= hasClassTabs && Context.Class is not null ? Context.Preamble.Label : null;
        hasFigures = true;
        isClassFresh = false;
    }

    // Such as "HGV: Heavy Goods Vehicle", which explains a heading and says nothing of the rows below.
    private bool IsLegend(string title) => Legend().Match(title) is { Success: true } legend
        && words.ClassOfTitle(legend.Groups["short"].Value) is var abbreviated
        && (abbreviated is null ? legend.Groups["mark"].Value == "=" : IsExplanation(abbreviated, legend));

    // "Cars - Trucks" lists two classes.
    private bool IsExplanation(TrafficClass abbreviated, Match legend) =>
        legend.Groups["mark"].Value != "-" || words.ClassOfTitle(legend.Groups["long"].Value)?.User == abbreviated.User
        && legend.Groups["short"].Value.All(letter => !char.IsLower(letter));

    [GeneratedRegex(@"^(?<short>[\w/]{1,5})\s*(?<mark>[:=]|(?<=\s)-)\s*(?<long>\p{L}.*)$", RegexOptions.ExplicitCapture)]
    private static partial Regex Legend();

    [GeneratedRegex(@"\b(summary|peak|pk|totals?|breakdown|chart|resume|resumen|zusammenfassung)\b")]
    private static partial Regex Summary();

    [GeneratedRegex("^(sheet|feuil(le)?|hoja|tabelle) ?[0-9]*$", RegexOptions.IgnoreCase)]
    private static partial Regex BlankTab();
}
