namespace CavActors.Formats.Counts;

/// <summary>What is to be told of one site. Each thing is told once.</summary>
/// <param name="trustsCounts">The user has checked the counts, so a doubt is only a warning.</param>
internal sealed class Findings(bool trustsCounts)
{
    /// <summary>Ends the message of a doubt that is not waived.</summary>
    public const string TrustAdvice = "--trust-counts imports the counts as they were read";

    private readonly List<string> warnings = [];
    private readonly List<string> notes = [];

    /// <summary>Guesses that change the numbers.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    public IReadOnlyList<string> Notes => [.. notes.Distinct()];

    /// <summary>The first doubt, which keeps the site from being imported.</summary>
    public string? Fault { get; private set; }

    public void Warn(string warning) => warnings.Add(warning);

    public void WarnIf(bool isSo, string warning) => warnings.AddRange(isSo ? [warning] : []);

    public void Note(string note) => notes.Add(note);

    public void NoteIf(bool isSo, string note) => notes.AddRange(isSo ? [note] : []);

    /// <summary>A sign that the counts were misread.</summary>
    public void Doubt(string cause)
    {
        if (trustsCounts)
        {
            Warn(cause);
            return;
        }

        Fault ??= $"{cause}; {TrustAdvice}";
    }
}
