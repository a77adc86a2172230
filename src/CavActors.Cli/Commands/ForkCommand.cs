using System.CommandLine;
using CavActors.Actors.Runs;
using CavActors.Cli.Options;
using CavActors.Cli.Output;
using CavActors.Core;
using CavActors.Core.Scenarios;
using CavActors.Web.Api;

namespace CavActors.Cli.Commands;

internal sealed class ForkCommand : ToolCommand
{
    private readonly CommonOptions common = new();
    private readonly ClusterOptions cluster = new();
    private readonly Option<double?> atS = new("--at")
    {
        Description = "The second after which the new control is in charge.",
        HelpName = "T",
        Required = true,
    };

    public ForkCommand(Terminal terminal)
        : base("fork", "What if: make a new run that is a stored one up to some time, and has other control from then on.", terminal)
    {
        Add(common.Run);
        common.Overrides.Description = "Change a key under `control`. May be repeated.";
        Array.ForEach<Option>([atS, common.Overrides, common.Controller, common.Site, common.Name], Add);
        Array.ForEach<Option>([common.Store, common.Threads, common.AntActors, common.Json], Add);
        cluster.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "fork first --at 300 --set control.type=actuated --name what-if",
        "fork city --site market --at 900 --set control.pedestrian_weight=0.5",
    ];

    protected override async Task<int> ExecuteAsync(ParseResult parsed, CancellationToken cancel)
    {
        var fork = new ForkRequest(
            RunId.Parse(parsed.GetRequiredValue(common.Run)),
            CommonOptions.Within(parsed, atS, 0, SiteSettings.LongestRunS)!.Value,
            parsed.GetValue(common.Overrides) ?? [],
            parsed.GetValue(common.Site));
        var run = common.NewRun(parsed);
        var options = common.Engine(parsed);
        if (fork.Overrides.Count == 0 && parsed.GetValue(common.Controller) is null)
        {
            throw new BadInputException("Say what is to change, with --set control.KEY=VALUE or --controller.");
        }

        using var client = cluster.Connect(parsed, common, Terminal);
        if (client is not null)
        {
            return await new ClusterDriver(Terminal, client)
                .DriveAsync(run, () => client.ForkAsync(fork, run, Guid.NewGuid(), cancel), Print, cancel);
        }

        using var store = common.ExistingStore(parsed);
        var before = fork.ReadParent(store, cancel);
        common.Controller.RequireFor(parsed, fork.Parent, before, mustBeSameBuild: true);
        var install = common.Controller.Installer(parsed, before.Groups.Select(fork.Changed), mayBeUnused: before.PlugIns.Any());
        var definition = fork.Define(before, install);
        return await new RunDriver(Terminal, store, options)
            .DriveAsync(new StartRun(run, definition), report => Print(definition, report), cancel);

        void Print(RunDefinition forked, RunReport report) =>
            new ResultPrinter(Terminal, forked, parsed.GetValue(common.Json), writeFiles: _ => { }).Print(report);
    }
}
