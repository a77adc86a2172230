using Akka.Actor;
using CavActors.Actors.Cluster;
using CavActors.Actors.Journal;
using CavActors.Actors.Runs;
using CavActors.Core;
using CavActors.Core.Measures;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using Npgsql;

namespace CavActors.Actors.Tests;

/// <summary>Nodes and runs of other releases, as the store shows them.</summary>
[Collection(nameof(Nodes))]
public class UpgradeTests
{
    [Fact]
    public void Every_message_that_can_leave_a_node_is_listed_with_all_that_it_holds()
    {
        var messages = typeof(IWireMessage).Assembly.GetTypes()
            .Where(type => type.IsAssignableTo(typeof(IWireMessage)) && !type.IsAbstract)
            .Where(type => !type.IsAssignableTo(typeof(INoSerializationVerificationNeeded)));

        // Hyperion writes these without naming them.
        static bool IsBuiltIn(Type type) => type.IsPrimitive || type == typeof(string) || type == typeof(Guid) || type == typeof(long?);
        var needed = TypeLayout.Reach(messages).Where(type => !IsBuiltIn(type)).ToList();

        Assert.Contains(typeof(Distribution), needed);
        Assert.Empty(needed.Except(WireTypes.Listed));
    }

    [Fact]
    public void A_layout_names_every_field_and_value_however_deep()
    {
        Assert.Contains(nameof(Totals.HardBrakers), TypeLayout.Describe(WireTypes.Listed));
        Assert.Contains(nameof(DriverSettings.YellowGoS), TypeLayout.Describe([typeof(DefinitionRow)]));
        Assert.Contains(nameof(ControlType.Actuated), TypeLayout.Describe([typeof(DefinitionRow)]));
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_node_is_refused_by_name_beside_one_of_another_model_and_other_messages()
    {
        await using var nodes = new Nodes();
        var first = await nodes.JoinAsync();
        var fit = first.Runs.Describe().Members[0].Fit;
        await nodes.StopAsync(first);
        var otherFit = fit.Replace($"model version {SiteModel.Version}", "model version 99").Replace("message layout ", "message layout x");
        nodes.Scratch.Execute(
            $"INSERT INTO cluster_nodes VALUES ('127.0.0.1:1', 1, '9.0.0', 99, '{otherFit}', 1, now(), now() + interval '1 hour', '{{}}')");

        var reason = await (await nodes.StartAsync()).Stopped.WaitAsync(Sample.Patience);

        Assert.Matches(
            $"The node 127.0.0.1:1 has model version 99, message layout x\\w+, and this one has model version {SiteModel.Version}, message",
            Assert.IsType<BadInputException>(reason).Message);
    }

    // The two statements are those of commit 218bbf5. The upgrade drill runs that tool itself.
    [FactNeeding(Need.PostgreSql)]
    public async Task Nodes_without_a_roster_and_nodes_with_one_keep_each_other_out()
    {
        await using var nodes = new Nodes();
        var member = await nodes.JoinAsync();
        var settings = new PostgresSettings(new PostgresUrl(nodes.Scratch.Location), _ => null).Npgsql;
        settings.ApplicationName = null;
        settings.Pooling = false;
        using var released = new NpgsqlConnection(settings.ToString());
        released.Open();
        var barSql = $"SELECT count(*) FROM {PostgresStore.LocksSql} WHERE key = 4855291896495632242";
        await Nodes.UntilAsync(() => (long)nodes.Scratch.Execute(barSql) > 0);

        var refusal = Assert.Throws<PostgresException>(() => released.Execute("SELECT pg_advisory_lock(4855291896495632242)"));
        Assert.Equal(PostgresErrorCodes.QueryCanceled, refusal.SqlState);

        await nodes.StopAsync(member);
        released.Execute("SELECT name FROM open_runs");
        var late = nodes.StartAsync();
        await Nodes.UntilAsync(() =>
        {
            released.Execute("SELECT name FROM open_runs");
            return late.IsCompleted && late.Result.Stopped.IsCompleted;
        });
        Assert.Contains("A node at 127.0.0.1 has model version 1", (await (await late).Stopped).Message);
    }

    [FactNeeding(Need.PostgreSql)]
    public async Task A_run_of_a_newer_model_is_left_as_it_is()
    {
        await using var nodes = new Nodes();
        var node = await nodes.JoinAsync();
        var sample = Sample.Start().Definition;
        var newer = new RunDefinition(sample.Variants, sample.Seeds) { ModelVersion = SiteModel.Version + 1 };
        await Nodes.SubmitAsync(node, new StartRun(Sample.Run, newer));
        await Nodes.CallAsync(() => node.Runs.CancelAsync(Sample.Run, default));

        var refusal = await Assert.ThrowsAsync<RunFailedException>(
            () => Nodes.CallAsync(() => node.Runs.ResumeAsync(Sample.Run, Guid.NewGuid(), default)));

        Assert.Contains("Upgrade CavActors", refusal.Message);
        Assert.Equal(0, JournalReader.ReadRun(nodes.Scratch.Store, Sample.Run).FailedCount);
    }
}
