using static System.Net.WebUtility;

namespace CavActors.Web.Reports;

/// <summary>One HTML file that needs no script and no other file.</summary>
internal static class ReportPage
{
    private const string Style = """
        body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 62rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { font-size: 1.5rem; line-height: 1.25; }
        h1, p { overflow-wrap: anywhere; }
        section { margin-top: 2.5rem; overflow-x: auto; }
        h2 { font-size: 1.15rem; margin-bottom: 0; }
        p { color: #444; margin-top: .25rem; }
        .key { white-space: nowrap; margin-right: 1rem; }
        svg { width: 100%; min-width: 34rem; }
        table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
        th, td { padding: .25rem .6rem; border-bottom: 1px solid #ddd; text-align: right; }
        td { white-space: nowrap; }
        th:first-child { text-align: left; }
        tbody th { font-weight: normal; }
        th[colspan] { text-align: center; border-left: .5rem solid #fff; border-bottom-color: #888; }
        small { color: #555; }
        .grade { display: inline-block; width: 1.4em; margin-left: .4em; border-radius: 3px; text-align: center; }
        .grade { print-color-adjust: exact; }
        .A { background: #91bfdb; } .B { background: #d1e9f2; } .C { background: #ffffbf; }
        .D { background: #fee090; } .E { background: #fc8d59; } .F { background: #c1272d; color: #fff; }
        """;

    public static string Html(string title, IEnumerable<string> introduction, IEnumerable<Exhibit> exhibits) => $"""
        <!DOCTYPE html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{HtmlEncode(title)}</title>
        <style>{Style}</style>
        <h1>{HtmlEncode(title)}</h1>
        {Cells("p", introduction)}
        {string.Join('\n', exhibits.Select(Section))}
        </html>
        """;

    private static string Section(Exhibit exhibit) => $"""
        <section id="{HtmlEncode(exhibit.Name)}">
        <h2>{HtmlEncode(exhibit.Title)}</h2>
        <p>{HtmlEncode(exhibit.Note)}</p>
        {Body(exhibit)}
        </section>
        """;

    private static string Body(Exhibit exhibit) => exhibit switch
    {
        Chart { Series: var series } when series.All(line => line.Points.Count == 0) => "<p>There were none.</p>",
        Listing { Rows: [] } => "<p>There were none.</p>",
        Chart chart => ChartSvg.Legend(chart) + ChartSvg.Of(chart),
        Picture picture => picture.Svg,
        Listing listing => ListingHtml(listing),
        _ => TableHtml((Table)exhibit),
    };

    private static string ListingHtml(Listing listing)
    {
        static string Html(Cell cell) => $"<td>{HtmlEncode(cell.Text)}"
            + (cell.Difference is null ? "" : $" <small>({HtmlEncode(cell.Difference)})</small>")
            + (cell.Grade is null ? "" : $"""<b class="grade {cell.Grade}">{cell.Grade}</b>""") + "</td>";
        var titles = listing.Groups.Select(group => $"""<th colspan="{group.Columns.Length}">{HtmlEncode(group.Title)}</th>""");
        var rows = listing.Rows.Select(row => $"<tr>{Cells("th", [row.Label])}{string.Concat(row.Cells.Select(Html))}</tr>");
        return $"<table><thead>{(listing.Groups[0].Title.Length == 0 ? "" : $"<tr><th></th>{string.Concat(titles)}</tr>")}"
            + $"<tr>{Cells("th", [listing.RowHeader, .. listing.Groups.SelectMany(group => group.Columns)])}</tr></thead>"
            + $"<tbody>\n{string.Join('\n', rows)}\n</tbody></table>";
    }

    private static string TableHtml(Table table)
    {
        var rows = table.Rows.Select(row =>
            $"<tr>{Cells("th", [row.Label])}{Cells("td", row.Cells.Select(cell => cell.ToString(table.Decimals)))}</tr>");
        return $"<table><thead><tr>{Cells("th", table.Columns)}</tr></thead><tbody>\n{string.Join('\n', rows)}\n</tbody></table>";
    }

    private static string Cells(string tag, IEnumerable<string> texts) =>
        string.Concat(texts.Select(text => $"<{tag}>{HtmlEncode(text)}</{tag}>"));
}
