using System.Globalization;
using System.Text.RegularExpressions;

namespace CavActors.Formats.Text;

/// <summary>Reads the numbers of a sheet. Whether "1,234" is one or a thousand is decided once, from all its cells.</summary>
internal sealed partial class SheetNumbers(Sheet sheet)
{
    private const NumberStyles AnySign = NumberStyles.Float | NumberStyles.AllowParentheses | NumberStyles.AllowTrailingSign;

    private readonly Lazy<char[]> decimalMarks = new(() =>
    [
        .. sheet.Rows.SelectMany(row => row.Cells).Where(cell => Fraction().IsMatch(cell) && !Ambiguous().IsMatch(cell))
            .Select(cell => cell.Contains(',') ? ',' : '.').Distinct(),
    ]);

    /// <summary>Null where the cell is empty or says that it has no value.</summary>
    public double? Read(SheetRow row, int column, string name)
    {
        var cell = row[column];
        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        if (IsNoValue(cell))
        {
            return null;
        }

        var grouped = Grouped().Match(cell);
        if (grouped.Success && (!Ambiguous().IsMatch(cell) || MarksThousands(row, cell, name)))
        {
            cell = cell.Replace(grouped.Groups["mark"].Value, "");
        }

        return Plain(cell) ?? throw sheet.Error(row, $"{name}: {Spelling.Quote(row[column])} is not a number");
    }

    public double? ReadCount(SheetRow row, int column, string name) => Read(row, column, name) is var count && count is < 0 or > 1e9
        ? throw sheet.Error(row, $"{name}: {Spelling.Quote(row[column])} cannot be a count")
        : count;

    /// <summary>A cell's figure for arithmetic that must not fail. NaN where it has none. "1,234" is taken as thousands.</summary>
    public static double Peek(string cell)
    {
        if (int.TryParse(cell, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            return whole;
        }

        var grouped = Grouped().Match(cell);
        return Plain(grouped.Success ? cell.Replace(grouped.Groups["mark"].Value, "") : cell) ?? double.NaN;
    }

    /// <summary>Empty, or a mark such as "*" or "n/a".</summary>
    public static bool IsNoValue(string cell) => NoValue().IsMatch(cell);

    /// <summary>A number too small for thousands, so that either mark starts its decimals.</summary>
    public static double? Plain(string cell) =>
        double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), AnySign, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : null;

    // Spreadsheets pair semicolons with decimal commas.
    private bool MarksThousands(SheetRow row, string cell, string name) =>
        decimalMarks.Value is [var mark] ? !cell.Contains(mark)
        : cell.Contains(sheet.Separator == ';' ? '.' : ',') ? true
        : throw sheet.Error(row, $"{name}: {Spelling.Quote(cell)} may have decimals or thousands; save without thousands marks");

    [GeneratedRegex(@"^([*\-\u2013\u2014]*|#?n/?a|nan|null|none)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoValue();

    [GeneratedRegex("^-?[0-9]+[.,][0-9]+$")]
    private static partial Regex Fraction();

    [GeneratedRegex("^-?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}(?<mark>[.,'\u2019\s])[0-9]{3}(\k<mark>[0-9]{3})*((?!\k<mark>)[.,][0-9]*)?$")]
    private static partial Regex Grouped();
}
