using System.Globalization;
using CavActors.Actors.Journal;
using CavActors.Core;

namespace CavActors.Actors.Runs;

/// <summary>The name of a run. Its letters are safe in an actor path, a URL and a shell.</summary>
internal readonly record struct RunId(string Name)
{
    public const string PersistenceIdPrefix = "run/";

    private const string SitePrefix = "site/";
    private const int LongestName = 64;

    public string PersistenceId => PersistenceIdPrefix + Name;

    /// <summary>How the persistence ids of its sites begin.</summary>
    public string SitesPrefix => $"{SitePrefix}{Name}/";

    public static RunId Parse(string text) =>
        text.Length is > 0 and <= LongestName && char.IsAsciiLetterOrDigit(text[0])
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
            ? new RunId(text)
            : throw new BadInputException(
                $"'{text}' cannot name a run: use up to {LongestName} of A-Z, a-z, 0-9, '-', '_' and '.', "
                + "starting with a letter or digit.");

    /// <summary>Null for an id that is neither a run's nor a site's.</summary>
    public static RunId? OfPersistenceId(string id) =>
        id.StartsWith(PersistenceIdPrefix, StringComparison.Ordinal) || id.StartsWith(SitePrefix, StringComparison.Ordinal)
            ? new RunId(id.Split('/')[1])
            : null;

    public static RunId New() => new($"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{Random.Shared.GetHexString(4, lowercase: true)}");

    public RowSequence NewRowSequence() => new(PersistenceId, $"Run {Name}");

    public override string ToString() => Name;
}

/// <summary>A site by its place among all the sites of all the cases of a run, from 0.</summary>
/// <param name="District">Of a linked site's actor: the index of the site that leads those which live in one process with it.</param>
internal readonly record struct SiteKey(RunId Run, int Index, int District = SiteKey.Isolated)
{
    public const int Isolated = -1;

    private const char Separator = '~';

    public bool IsLinked => District != Isolated;

    public string EntityId => IsLinked ? $"{Run}{Separator}{Index}{Separator}{District}" : $"{Run}{Separator}{Index}";

    /// <summary>Sites that agree in this are in one shard.</summary>
    public string Placement => $"{Run}{Separator}{(IsLinked ? District : Index)}";

    public string PersistenceId => $"{Run.SitesPrefix}{Index}";

    public static SiteKey OfEntity(string entityId)
    {
        var parts = entityId.Split(Separator);
        var numbers = Array.ConvertAll(parts[1..], part => int.Parse(part, CultureInfo.InvariantCulture));
        return new SiteKey(new RunId(parts[0]), numbers[0], numbers is [_, var district] ? district : Isolated);
    }

    public RowSequence NewRowSequence(RunDefinition definition) => new(PersistenceId, $"Run {Run}, site {definition.NameOfSite(Index)}");
}
