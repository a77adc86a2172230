using Akka.Actor;
using Akka.Event;
using CavActors.Core;

namespace CavActors.Actors.Runs;

/// <summary>The client of a coordinator: it repeats one command until the run is settled, and completes a task.</summary>
internal sealed class RunWatcher(
    IActorRef runs, RunCommand command, TimeSpan interval, TaskCompletionSource<RunResult> result,
    Action<RunProgress>? report, CancellationToken cancel)
    : UntypedActor, IWithTimers
{
    private bool isStored = command is ResumeRun;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<RunBroken>(Self);
        Timers.StartPeriodicTimer(nameof(command), command, interval);
        Self.Tell(command);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunCommand when isStored && cancel.IsCancellationRequested:
                result.TrySetCanceled(cancel);
                break;
            case RunCommand:
                runs.Tell(command);
                break;
            case RunStatus { Phase: RunPhase.Running } status:
                isStored = true;
                report?.Invoke(status.Progress);
                break;
            case RunStatus:
                runs.Tell(new GetRunResult(command.Run));
                break;
            case RunResult settled:
                result.TrySetResult(settled);
                break;
            case RunRefused refused:
                result.TrySetException(new BadInputException(refused.Reason));
                break;
            case RunBroken broken when broken.Run == command.Run:
                result.TrySetException(new RunFailedException(broken.Cause));
                break;
        }

        if (result.Task.IsCompleted)
        {
            Context.Stop(Self);
        }
    }

    protected override void PostStop() =>
        result.TrySetException(new RunFailedException($"The actors stopped before run {command.Run} ended."));
}
