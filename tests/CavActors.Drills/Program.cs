using System.CommandLine;

namespace CavActors.Drills;

internal static class Program
{
    private static async Task<int> Main(string[] arguments)
    {
        if (DrillFactAttribute.Missing is { } missing)
        {
            await Console.Error.WriteLineAsync(missing);
            return 2;
        }

        var sites = new Option<int>("--sites") { DefaultValueFactory = _ => 1_000 };
        var seed = new Option<int>("--seed") { Description = "Of the city and of the faults.", DefaultValueFactory = _ => 1 };
        var rounds = new Option<int>("--rounds") { Description = "Times that each fault comes.", DefaultValueFactory = _ => 1 };
        var local = new Option<bool>("--local") { Description = "Compare with a run in one process on SQLite." };
        var verify = new Option<bool>("--verify") { Description = "Simulate every site again in the replay." };

        var linked = new Option<bool>("--linked") { Description = "Link the sites into a grid. Their number must be a square." };

        var faults = new Command("faults", "Inflict every fault on a cluster at work.") { sites, seed, rounds, linked };
        Task InflictAsync(ParseResult parsed, Fault[] kinds)
        {
            Fault[] order = [.. Enumerable.Repeat(kinds, parsed.GetValue(rounds)).SelectMany(round => round)];
            new Random(parsed.GetValue(seed)).Shuffle(order);
            return new FaultDrill(parsed.GetValue(sites), parsed.GetValue(seed), Console.WriteLine) { IsLinked = parsed.GetValue(linked) }.RunAsync(order);
        }

        faults.SetAction(parsed => InflictAsync(parsed, Faults.OnLoopback));

        var partitions = new Command("partitions", "Drop packets between nodes and to the store. Needs root.") { sites, seed, rounds, linked };
        partitions.SetAction(async (parsed, _) =>
        {
            if (!Network.IsInOwnNamespace)
            {
                return await Network.RunInOwnNamespaceAsync();
            }

            await InflictAsync(parsed, Faults.Partitions);
            return 0;
        });

        var sharing = new Command("sharing", "Use one cluster as several people would.");
        sharing.SetAction(_ => new SharingDrill(Console.WriteLine).RunAsync());

        var deletion = new Command("deletion", "Delete runs beside processes that are frozen, or have lost their lock.");
        deletion.SetAction(_ => new DeletionDrill(Console.WriteLine).RunAsync());

        var steps = new Option<int>("--steps") { DefaultValueFactory = _ => 300 };
        var mixed = new Command("mixed", "Mix commands, kills and late rows at random.") { steps, seed };
        mixed.SetAction(parsed => new MixedDrill(parsed.GetValue(steps), parsed.GetValue(seed), Console.WriteLine).RunAsync());

        var release = new Argument<FileInfo>("release") { Description = "The `cavactors` of release 0.1 or 0.2." }.AcceptExistingOnly();
        var upgrade = new Command("upgrade", "Upgrade a cluster of the released tool during a run.") { release };
        upgrade.SetAction(parsed => new UpgradeDrill(parsed.GetValue(release).FullName, Console.WriteLine).RunAsync());

        var scale = new Command("scale", "Measure a large city on three nodes.") { sites, local, verify };
        scale.SetAction(parsed => new ScaleDrill(parsed.GetValue(sites), Console.WriteLine)
        {
            ComparesLocally = parsed.GetValue(local),
            VerifiesAll = parsed.GetValue(verify),
        }.RunAsync());

        var side = new Option<int>("--side") { DefaultValueFactory = _ => 50 };
        var durationS = new Option<int>("--duration-s") { DefaultValueFactory = _ => 900 };
        var grid = new Command("grid", "Measure a grid of linked sites on three nodes.") { side, durationS };
        grid.SetAction(parsed => new GridDrill(parsed.GetValue(side), parsed.GetValue(durationS), Console.WriteLine).RunAsync());

        var root = new RootCommand("Drills with real nodes and their own PostgreSQL.")
        {
            faults, partitions, sharing, deletion, mixed, upgrade, scale, grid,
        };

        // Ctrl-C reaches the nodes too, so the drill fails by itself. It needs that long to stop its PostgreSQL.
        return await root.Parse(arguments).InvokeAsync(new InvocationConfiguration { ProcessTerminationTimeout = TimeSpan.FromMinutes(4) });
    }
}
