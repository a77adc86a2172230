using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using CavActors.Core;

namespace CavActors.Sumo;

/// <summary>A way through a signal, by its index in the signal's state.</summary>
internal sealed record SumoLink(int Index, string Lane, double SpeedMps, bool IsAcross);

/// <summary>A phase that gives green, with the yellow and all red that follow it in the programme.</summary>
internal sealed record SumoGreen(string State, double DurationS, double? MinS, double YellowS, double AllRedS);

internal sealed record SumoProgramme(string Id, SumoLink[] Links, SumoGreen[] Greens);

/// <summary>Reads the signals of the network that a SUMO configuration names.</summary>
internal static class SumoNetwork
{
    /// <summary>Where a lane's own is not known.</summary>
    public const double UsualSpeedMps = 50 / 3.6;

    public static List<SumoProgramme> Read(string configurationPath)
    {
        var name = Load(configurationPath).Descendants().FirstOrDefault(option => option.Name.LocalName is "net-file" or "net" or "n")?.Attribute("value")
            ?? throw new BadInputException($"{configurationPath}: names no net-file; give SUMO's configuration, a .sumocfg file");
        var path = Path.Combine(Path.GetDirectoryName(configurationPath) ?? "", name.Value.Trim());
        var net = Load(path);
        try
        {
            var speedsMps = net.Elements("edge").Elements("lane").ToDictionary(lane => Text(lane, "id"), lane => (double?)lane.Attribute("speed"));
            SumoLink LinkOf(XElement connection)
            {
                var lane = $"{Text(connection, "from")}_{Text(connection, "fromLane")}";
                var across = (string?)net.Attribute("lefthand") == "true" ? "rRtT" : "lLtT";
                return new SumoLink(
                    (int?)connection.Attribute("linkIndex") ?? 0, lane, speedsMps.GetValueOrDefault(lane) ?? UsualSpeedMps, across.Contains(Text(connection, "dir")));
            }

            var links = net.Elements("connection").ToLookup(connection => Text(connection, "tl"));

            // Of several programmes, SUMO runs the last.
            return
            [
                .. net.Elements("tlLogic").GroupBy(logic => Text(logic, "id")).Select(logics =>
                    new SumoProgramme(logics.Key, [.. links[logics.Key].Select(LinkOf)], GreensOf([.. logics.Last().Elements("phase")]))),
            ];
        }
        catch (Exception error) when (error is FormatException or ArgumentException or OverflowException)
        {
            throw new BadInputException($"{path}: is not a sound SUMO network. {error.Message}");
        }
    }

    private static SumoGreen[] GreensOf(XElement[] phases)
    {
        static bool IsYellow(XElement phase) => Text(phase, "state").AsSpan().ContainsAny('y', 'Y');
        static bool HasGreen(XElement phase) => Text(phase, "state").AsSpan().ContainsAny('g', 'G');
        static double DurationS(XElement phase) => (double?)phase.Attribute("duration") ?? 0;

        // A phase that only keeps some of the greens of the yellow before it is that yellow's all red.
        bool IsGreen(int index)
        {
            var before = phases[(index + phases.Length - 1) % phases.Length];
            var addsGreen = Text(phases[index], "state").Where((letter, link) => letter is 'g' or 'G' && letter != Text(before, "state").ElementAtOrDefault(link)).Any();
            return HasGreen(phases[index]) && !IsYellow(phases[index]) && addsGreen;
        }

        return
        [
            .. Enumerable.Range(0, phases.Length).Where(IsGreen).Select(index =>
            {
                var after = Enumerable.Range(index + 1, phases.Length - 1).Select(next => next % phases.Length)
                    .TakeWhile(next => !IsGreen(next)).Select(next => phases[next]).SkipWhile(phase => !IsYellow(phase) && HasGreen(phase)).ToList();
                var phase = phases[index];
                return new SumoGreen(
                    Text(phase, "state"), DurationS(phase), (double?)phase.Attribute("minDur"),
                    after.Where(IsYellow).Sum(DurationS), after.Where(each => !IsYellow(each)).Sum(DurationS));
            }),
        ];
    }

    private static string Text(XElement element, string attribute) => (string?)element.Attribute(attribute) ?? "";

    private static XElement Load(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return XElement.Load(path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? new GZipStream(file, CompressionMode.Decompress) : file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or XmlException or InvalidDataException or ArgumentException)
        {
            throw new BadInputException($"{path}: cannot be read. {error.Message}");
        }
    }
}
