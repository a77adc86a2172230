using System.Collections.Concurrent;
using Akka.Dispatch;
using CavActors.Actors.Intersection;

namespace CavActors.Actors.Tests;

public class SiteExecutorTests
{
    [Fact]
    public async Task Work_that_never_ends_takes_turns_with_the_rest()
    {
        var executor = new SiteExecutor("test", threads: 1);
        var other = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        void GoOn() => executor.Execute(new ActionRunnable(other.Task.IsCompleted ? executor.Shutdown : GoOn));

        GoOn();
        executor.Execute(new ActionRunnable(other.SetResult));

        Assert.Same(other.Task, await Task.WhenAny(other.Task, Task.Delay(Sample.Patience)));
    }

    [Fact]
    public async Task Work_stays_on_its_thread_unless_it_is_shared()
    {
        var executor = new SiteExecutor("test", threads: 2);
        var (threads, met) = (new ConcurrentBag<int>(), new TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously));
        using var meeting = new Barrier(2);
        void Chain(int left)
        {
            threads.Add(Environment.CurrentManagedThreadId);
            if (left > 0)
            {
                executor.Execute(new ActionRunnable(() => Chain(left - 1)));
                return;
            }

            // Two that wait for each other can only finish on two threads.
            executor.Execute(new ActionRunnable(() => meeting.SignalAndWait(Sample.Patience)));
            executor.Execute(new ActionRunnable(() => met.SetResult(meeting.SignalAndWait(Sample.Patience))));
            SiteExecutor.OfferToOtherThreads();
        }

        executor.Execute(new ActionRunnable(() => Chain(1_000)));

        Assert.True(await met.Task.WaitAsync(Sample.Patience));
        Assert.Single(threads.Distinct());
        executor.Shutdown();
        Assert.Throws<RejectedExecutionException>(() => executor.Execute(new ActionRunnable(() => { })));
    }
}
