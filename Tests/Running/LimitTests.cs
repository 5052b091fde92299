using PiisDsl.Samples;

namespace PiisDsl.Tests.Running;

public sealed class LimitTests
{
    static readonly Specification Knows = Robot.Specs.KnowsOthersInGoal;

    [Fact]
    public void A_time_limit_is_named_and_leaves_the_model_usable()
    {
        AssertInconclusive(Knows.Verify(300, new() { TimeLimit = TimeSpan.Zero }), "time limit of 0 s", "Raise TimeLimit");
        Assert.Equal(Outcome.Holds, Knows.Verify(3, new() { TimeLimit = Timeout.InfiniteTimeSpan }).Outcome);
    }

    [Fact]
    public void A_memory_limit_is_named_and_leaves_the_model_usable()
    {
        var verdict = Knows.Verify(2000, new() { MemoryLimitMegabytes = 1 });
        AssertInconclusive(verdict, "memory limit of 1 MB", "at n = 2000", "MemoryLimitMegabytes");
        Assert.Equal(Outcome.Holds, Knows.Verify(3, new() { MemoryLimitMegabytes = 1 }).Outcome);
    }

    [Fact]
    public void Tables_answer_to_the_limits_too()
    {
        var spec = Odometer.Model.Spec("forall i: AG i.IsSane");
        var cramped = spec.Verify(new VerifyOptions { MaxLocalStates = 1000 });
        AssertInconclusive(cramped, "Odometer has more than 1,000 local states", "MaxLocalStates");
        AssertInconclusive(spec.Verify(new VerifyOptions { MemoryLimitMegabytes = 1 }), "memory limit of 1 MB");
    }

    [Fact]
    public void A_limit_is_an_exception_where_there_is_no_verdict()
    {
        var error = Assert.Throws<ModelException>(() => Odometer.Model.CountStates(2, new() { MaxLocalStates = 10 }));
        Assert.Contains("more than 10 local states", error.Message);
    }

    [Fact]
    public void An_action_that_does_not_return_is_named_and_left_behind()
    {
        // On a busy machine the time can run out earlier in the work, so each further try gets twice as much.
        var reports = from doublings in Enumerable.Range(0, 8)
                      let options = new VerifyOptions { TimeLimit = TimeSpan.FromMilliseconds(100 << doublings) }
                      select Sleeper.Model.DeadlockFree.Verify(options).ToString();
        string report = reports.First(report => report.Contains("Sleeper.Wake"));
        Assert.Contains("ran out while running Sleeper.Wake from { Awake = false }, which may never return", report);
        Assert.DoesNotContain("Raise TimeLimit", report);

        Sleeper.Alarm.Set();
        Assert.Equal(Outcome.Holds, Sleeper.Model.DeadlockFree.Verify().Outcome);
    }

    [Fact]
    public void Progress_names_each_phase_and_size()
    {
        var seen = new List<VerifyProgress>();
        BlockingRobot.Specs.EventuallyHalts.Verify(new VerifyOptions { Progress = new Watcher(seen.Add) });
        Assert.Equal(
            ["finding the reachable states", "checking the formula", "building the counterexample", "replaying the counterexample"],
            seen.Where(progress => progress.Agents == 2).Select(progress => progress.Phase).Distinct());
        Assert.Contains(seen, progress => progress.Agents == 1 && progress.Nodes > 1);
    }

    [Fact]
    public void Cancellation_stops_work_under_way()
    {
        using var source = new CancellationTokenSource();
        var phases = new List<string>();
        var options = new VerifyOptions
        {
            CancellationToken = source.Token,
            Progress = new Watcher(progress =>
            {
                phases.Add(progress.Phase);
                source.Cancel();
            }),
        };
        var cancelled = Assert.Throws<OperationCanceledException>(() => Knows.Verify(10_000, options));
        Assert.Equal(source.Token, cancelled.CancellationToken);
        Assert.DoesNotContain("Checkpoint", cancelled.StackTrace);
        Assert.Single(phases);
        Assert.Throws<OperationCanceledException>(() => Robot.Model.CountStates(2, options));
    }

    [Fact]
    public async Task Many_threads_verify_one_model_at_once()
    {
        var model = new Model(GermanWithEarlyGrant.Model.Definition);
        var verdicts = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ =>
            Task.Factory.StartNew(() => model.Specs[0].Verify(), TaskCreationOptions.LongRunning)));
        Assert.Single(verdicts.Select(verdict => verdict.Counterexample.ToString()).Distinct());
    }

    [Fact]
    public void A_large_system_needs_no_large_stack_of_the_caller()
    {
        Verdict verdict = null;
        var thread = new Thread(() => verdict = Knows.Verify(1500), maxStackSize: 256 << 10);
        thread.Start();
        thread.Join();
        Assert.Equal(Outcome.Holds, verdict.Outcome);
    }

    static void AssertInconclusive(Verdict verdict, params string[] phrases)
    {
        Assert.Equal(Outcome.Inconclusive, verdict.Outcome);
        Assert.Null(verdict.Counterexample);
        Assert.All(phrases, phrase => Assert.Contains(phrase, verdict.ToString()));
    }
}
