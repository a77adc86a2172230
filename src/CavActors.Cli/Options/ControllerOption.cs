using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.PlugIns;

namespace CavActors.Cli.Options;

/// <summary>`--controller`, and its rules for new and for stored runs.</summary>
internal sealed class ControllerOption : Option<string>
{
    private IOwnController? loaded;

    public ControllerOption()
        : base("--controller")
    {
        Description = "Your own controller, which runs wherever control.type is custom, or else everywhere.";
        HelpName = "FILE.dll[:Type]|exec:COMMAND";
    }

    /// <summary>Null where the option is not given.</summary>
    public ControllerFactory? Factory(ParseResult parsed) => PlugInOf(parsed) is { } own ? OwnControllers.Factory(own) : null;

    public void Unload() => loaded?.Dispose();

    /// <summary>Puts the controller in charge of a new run.</summary>
    public RunDefinition Install(ParseResult parsed, RunDefinition definition) => definition.With(Installer(parsed, definition.Groups));

    /// <summary>What that does to each of these groups. In a fork, the controller may be needed for the time before alone.</summary>
    public Func<SiteGroup, SiteGroup> Installer(ParseResult parsed, IEnumerable<SiteGroup> groups, bool mayBeUnused = false)
    {
        static bool IsCustom(SiteGroup group) => group.Settings.Control.Type == ControlType.Custom;
        var (plugIn, isNamed) = (PlugInOf(parsed), groups.Any(IsCustom));
        if (plugIn is null)
        {
            return isNamed ? throw new BadInputException("control.type is custom, so name your controller with --controller.") : Same;
        }

        SiteGroup Take(SiteGroup group)
        {
            var settings = group.Settings with { Control = group.Settings.Control with { Type = ControlType.Custom } };
            return group with { Settings = settings, PlugIn = plugIn.Stamp(settings) };
        }

        return isNamed || mayBeUnused ? group => IsCustom(group) ? Take(group) : group
            : parsed.Tokens.Any(token => token.Value.StartsWith("control.type", StringComparison.Ordinal))
                ? throw new BadInputException("--controller would not be used: no value of control.type is custom.")
                : Take;
    }

    /// <summary>For simulating a stored run again, which needs the controller that it had.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="run">For messages.</param>
    /// <param name="definition">The stored one.</param>
    /// <param name="mustBeSameBuild">Otherwise the comparison of events is left to find any difference.</param>
    public void RequireFor(ParseResult parsed, RunId run, RunDefinition definition, bool mustBeSameBuild)
    {
        var plugIn = PlugInOf(parsed);

        // Without its program, a run is verified by playing its actions back.
        foreach (var stamp in definition.PlugIns.Where(stamp => mustBeSameBuild || plugIn is not null || stamp.Sha256 != PlugInStamp.OfProgram))
        {
            if (plugIn?.Name != stamp.Name)
            {
                throw new BadInputException($"Run {run} had the controller {stamp.Name}. Name it with --controller.");
            }

            if (mustBeSameBuild && plugIn.Sha256 != stamp.Sha256)
            {
                throw new BadInputException(
                    $"Run {run} had another build of {stamp.Name}, whose SHA-256 is {stamp.Sha256}. Use that build, or start a new run.");
            }
        }
    }

    private static SiteGroup Same(SiteGroup group) => group;

    private IOwnController? PlugInOf(ParseResult parsed) => loaded ??= parsed.GetValue(this) is { } name ? OwnControllers.Load(name) : null;
}
