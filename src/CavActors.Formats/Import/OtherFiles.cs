using CavActors.Core;
using CavActors.Formats.Counts.Tables;
using CavActors.Formats.Text;

namespace CavActors.Formats.Import;

/// <summary>Knows the files that engineers have beside their counts, and says how to get counts from them.</summary>
internal static class OtherFiles
{
    // Either signature may come after a few other bytes.
    private const int SignatureBytes = 16;

    public static void RefuseBinary(string path, byte[] bytes)
    {
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, SignatureBytes));
        if (start.IndexOf("%PDF-"u8) >= 0)
        {
            throw new BadInputException($"{path}: is a PDF; turn it into text with `pdftotext -layout`, and import that");
        }

        if (start.IndexOf("%%Synchro"u8) >= 0)
        {
            throw new BadInputException(
                $"{path}: is Synchro's own file; have Synchro write it as a combined UTDF file (CSV), and import that");
        }
    }

    public static void RefuseEventLog(Sheet sheet)
    {
        var header = sheet.Rows.Take(Header.MostRowsAbove).Select(row => new Header(row)).FirstOrDefault(header =>
            header.Find("eventid", "eventcode", "eventtype", "event") >= 0
            && header.Find("parameter", "eventparam", "eventparameter", "param") >= 0);
        if (header is not null)
        {
            throw sheet.Error(header.Row, "is a controller's event log, which has detector calls but no movements; count each detector's "
                + "events 82 (on) by quarter of an hour, and import a table of time, movement and volume");
        }
    }
}
