using CavActors.Core.Control;
using CavActors.Core.Messages;
using CavActors.Core.Signals;

namespace CavActors.PlugIns.Programs;

/// <summary>Asks a program at its interval. In between, its last action stands until that green is over.</summary>
/// <param name="ask">Gives the action to its callback, at once or later.</param>
internal sealed class ProgramController(ControlledSite site, double intervalS, string key, Action<SiteQuestion, Action<Func<SiteAction>>> ask)
    : IStatefulController, IWaitingController
{
    private Memory memory = new(NextAskTick: 0, GreenStartS: 0, EndWalkS: null, NextStage: null);
    private Func<SiteAction>? answer;
    private bool hasAsked;

    public ControllerInputs Inputs => site.Inputs;

    public byte[] SaveState() => StateBytes.From(memory);

    public void RestoreState(byte[] state) => memory = StateBytes.To<Memory>(state);

    public void Prepare(Observation observation, Action whenReady)
    {
        if (site.Clock.TickAtOrAfter(observation.TimeS) < memory.NextAskTick)
        {
            whenReady();
            return;
        }

        var question = new SiteQuestion(key, site, observation, IsFirst: !hasAsked);
        hasAsked = true;
        ask(question, given =>
        {
            answer = given;
            whenReady();
        });
    }

    public ControlDecision Decide(Observation observation)
    {
        var signal = observation.Signal;
        var action = answer?.Invoke();
        answer = null;
        if (action is not null)
        {
            var intervalTicks = site.Clock.TickAtOrAfter(intervalS);
            var nextTick = intervalTicks == 0 ? 0 : (site.Clock.TickAtOrAfter(observation.TimeS) / intervalTicks + 1) * intervalTicks;
            var ends = signal.Interval == SignalInterval.Walk && action.Stage is { } stage && stage != signal.Stage;
            memory = new Memory(nextTick, signal.GreenStartS, ends ? observation.TimeS : null, ends ? action.Stage : null);
        }

        // Only the action itself can come too early. What stands of it waits for the minimum.
        var stands = memory.GreenStartS == signal.GreenStartS && memory.EndWalkS is not null;
        return new ControlDecision
        {
            EndWalkS = !stands ? null : action is null ? signal.EarliestWalkEndS : memory.EndWalkS,
            NextStage = stands ? memory.NextStage : null,
            Entries = action?.Entries ?? [],
            WakeAtS = intervalS > 0 ? site.Clock.Seconds(memory.NextAskTick) : null,
        };
    }

    private sealed record Memory(long NextAskTick, double GreenStartS, double? EndWalkS, int? NextStage);
}
