using Xunit.Abstractions;

namespace CavActors.Drills;

public class ShortDrills(ITestOutputHelper output)
{
    [DrillFact]
    public Task No_fault_changes_a_result() =>
        new FaultDrill(sites: 60, seed: 1, output.WriteLine) { IsShort = true }.RunAsync(Faults.OnLoopback);

    [DrillFact]
    public Task No_kill_changes_the_result_of_a_network() =>
        new FaultDrill(sites: 49, seed: 1, output.WriteLine) { IsShort = true, IsLinked = true }.RunAsync([Fault.KillWorker, Fault.KillAll]);

    [DrillFact]
    public Task A_cluster_can_be_shared() => new SharingDrill(output.WriteLine).RunAsync();

    [DrillFact]
    public Task A_deletion_leads_to_no_wrong_result() => new DeletionDrill(output.WriteLine).RunAsync();

    [DrillFact]
    public Task No_mix_of_commands_kills_and_late_rows_changes_a_result() => new MixedDrill(steps: 60, seed: 1, output.WriteLine).RunAsync();
}

/// <summary>A fact that is skipped, with the reason, where the drills cannot run.</summary>
public sealed class DrillFactAttribute : FactAttribute
{
    public DrillFactAttribute(bool needsPgBouncer = false) =>
        Skip = Missing ?? (needsPgBouncer && Postgres.PgBouncer is null ? "Needs pgbouncer." : null);

    public static string Missing =>
        OperatingSystem.IsWindows() || Postgres.Tools is null ? "Needs Unix signals and a PostgreSQL server's initdb and pg_ctl." : null;
}
