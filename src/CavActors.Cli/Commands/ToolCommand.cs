using System.CommandLine;
using CavActors.Cli.Options;
using CavActors.Cli.Output;

namespace CavActors.Cli.Commands;

internal abstract class ToolCommand : Command
{
    protected ToolCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        SetAction(ExecuteAndCleanUpAsync);
    }

    /// <summary>Command lines for the help, without the tool's name. The first also appears in the tool's own help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    protected Terminal Terminal { get; }

    protected abstract Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel);

    private async Task<int> ExecuteAndCleanUpAsync(ParseResult parsed, CancellationToken cancel)
    {
        try
        {
            return await ExecuteAsync(parsed, cancel);
        }
        finally
        {
            Options.OfType<ControllerOption>().SingleOrDefault()?.Unload();
        }
    }
}
