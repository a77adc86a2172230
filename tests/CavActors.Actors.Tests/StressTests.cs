using CavActors.Actors.Stress;
using CavActors.Core;
using CavActors.Core.Control;
using CavActors.Core.Scenarios;
using CavActors.Core.Simulation;
using CavActors.Core.Stress;

namespace CavActors.Actors.Tests;

public class StressTests
{
    private static readonly Site Site = new("1", 1, Sample.Settings);
    private static readonly EventTape Tape = EventTape.Generate(new SiteModel(Site));

    [Theory]
    [InlineData(1, 1)]
    [InlineData(5, 2)]
    public async Task Under_overload_every_event_is_decided_or_merged_and_no_call_is_lost(int controllers, int threads)
    {
        SiteModel[] models = [.. Enumerable.Range(0, controllers).Select(_ => new SiteModel(Site))];
        await using var rig = await StressRig.StartAsync(Tape, models, new EngineOptions { Threads = threads });

        var step = rig.Step(rate: 100_000, seconds: 0.3, deadlineMs: 10, default);

        Assert.Equal(30_000 * controllers, step.Events);
        Assert.InRange(step.Decisions, controllers, step.Events / 2);
        Assert.True(step.CallsSent > 100);
        Assert.Equal(step.CallsSent, step.CallsDelivered);
    }

    [Fact]
    public async Task A_stall_counts_against_every_event_that_was_due_during_it()
    {
        await using var rig = await StressRig.StartAsync(
            Tape, [new SiteModel(Site)], Sample.Options with { CreateController = _ => new OnceSlow(TimeSpan.FromSeconds(0.6)) });

        var step = rig.Step(rate: 1_000, seconds: 1, deadlineMs: 100, default);

        // The first 500 events wait 100 ms or more, and the first 100 wait 500 ms. A slow machine can only add to that.
        Assert.InRange(step.MissedDeadlines, 500, 1_000);
        Assert.InRange(step.MaxBacklog, 600, 1_000);
        Assert.True(step.LatencyMs is { Max: >= 600, P99: >= 580, P50: >= 98 }, $"{step.LatencyMs}");
        Assert.False(step.Holds);
    }

    [Fact]
    public async Task A_controller_that_throws_ends_the_test_with_its_cause()
    {
        await using var rig = await StressRig.StartAsync(
            Tape, [new SiteModel(Site)], Sample.Options with { CreateController = _ => new OnceSlow(TimeSpan.FromSeconds(-5)) });

        var error = Assert.Throws<RunFailedException>(() => rig.Step(rate: 100, seconds: 0.1, deadlineMs: 10, default));

        Assert.StartsWith("A controller failed. ArgumentOutOfRangeException", error.Message);
    }

    [Fact]
    public void The_highest_rate_is_the_last_before_the_first_that_fails()
    {
        static StepResult Step(double rate, long merged, long missed) =>
            new(rate, Events: 1_000, 0, 0, merged, 0, 0, null, null, 0, missed, 0, 0, 0, null);

        var result = new StressResult(1, 10, 0, [Step(1, 10, 0), Step(2, 11, 10), Step(3, 0, 11), Step(4, 0, 0)]);

        Assert.Equal((2, 1), (result.HighestRateHeld, result.HighestRateUnmerged));
        Assert.Null((result with { Steps = [Step(1, 0, 11)] }).HighestRateHeld);
    }

    private sealed class OnceSlow(TimeSpan stall) : ISignalController
    {
        public ControllerInputs Inputs { get; } = new() { VehicleReports = true, Buttons = true };

        public ControlDecision Decide(Observation observation)
        {
            Thread.Sleep(stall);
            stall = TimeSpan.Zero;
            return new ControlDecision();
        }
    }
}
