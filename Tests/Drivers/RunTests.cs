using System.Diagnostics;
using PiisDsl.Samples.Drivers;
using PiisDsl.Tests.Running;

namespace PiisDsl.Tests.Drivers;

public class RunTests
{
    [Fact]
    public async Task Every_step_is_taken_and_none_that_the_model_refuses()
    {
        var steps =
            from first in Enumerable.Range(0, 4)
            from second in Enumerable.Range(0, 4)
            from call in new[] { first < 3 ? "Add 0" : null, second < 3 ? "Add 1" : null, "Clear 0", "Clear 1" }.OfType<string>()
            select $"{call} at {first} {second}";

        var (log, report) = await Logged<TallyDriver>();

        Assert.Equal(steps.Concat(["new", "dispose"]).ToHashSet(), log.ToHashSet());
        Assert.Contains("a test and no proof. It took all 56 steps that the driver can take from the 16 resting states", report);
    }

    [Fact]
    public async Task Each_run_has_a_driver_of_its_own_which_is_disposed()
    {
        var (log, _) = await Logged<TallyDriver>();

        Assert.Matches("^(new (call )*dispose ){2,}$", string.Concat(log.Select(entry => entry.Contains(" at ") ? "call " : $"{entry} ")));
    }

    [Fact]
    public async Task The_seed_decides_the_runs_and_MaxSteps_ends_them()
    {
        var (log, report) = await Logged<BriefTallyDriver>();

        Assert.Equal(log, (await Logged<BriefTallyDriver>()).Log);
        Assert.NotEqual(log.Take(10), (await Logged<TallyDriver>()).Log.Take(10));
        Assert.Equal(20, log.Count(entry => entry.Contains(" at ")));
        Assert.Contains("Raise MaxSteps", report);
    }

    [Fact]
    public async Task A_leak_is_shrunk_to_the_shortest_run()
    {
        string report = await PiisDsl.Conformance.CheckAsync<OverReleasingDriver>();

        Assert.Equal(["Enter", "Enter", "Enter", "GiveUp"], Drive.Calls(report).Select(call => call.Split('(')[0]));
        Assert.Contains("The code shows    CurrentCount = 1  (still, after 200 ms)\n  The model allows  CurrentCount = 0\n", report);
    }

    [Fact]
    public async Task A_lost_wake_up_names_the_task()
    {
        string report = await Drive.Report<Signatures.AbandoningDriver>();

        Assert.Contains($"A wake-up is lost: the task of {Drive.Calls(report)[1]} from call 2 should have ended.", report);
    }

    [Fact]
    public Task A_call_that_blocks_is_reported() => FailsAtTwo(
        () =>
        {
            Thread.Sleep(Timeout.Infinite);
            return Task.CompletedTask;
        },
        @"Add\(tally: \d\) has not returned after 400 ms");

    [Fact]
    public Task A_task_that_never_ends_is_reported() =>
        FailsAtTwo(() => new TaskCompletionSource().Task, @"The task of Add\(tally: \d\) should have ended, and has not after 400 ms");

    [Fact]
    public Task An_exception_is_reported_with_its_origin() =>
        FailsAtTwo(() => throw new InvalidOperationException("Two."), @"\) throws InvalidOperationException: Two.\n.* at .*RunTests");

    [Fact]
    public Task A_cancelled_task_is_a_failure_and_no_cancellation() =>
        FailsAtTwo(() => Task.FromCanceled(new CancellationToken(true)), "The task of .* throws TaskCanceledException.*catch it");

    [Fact]
    public Task A_null_task_is_reported() => FailsAtTwo(() => null, "It has returned null");

    [Theory]
    [InlineData("new", "new ImpatientTallyDriver() throws")]
    [InlineData("dispose", "DisposeAsync() throws")]
    public async Task The_constructor_and_the_disposal_can_fail(string entry, string complaint)
    {
        Script.Current.Value = new() { Log = logged => Trace.Assert(logged != entry) };

        string report = await Failure<ImpatientTallyDriver>();

        Assert.Contains(complaint, report);
        Assert.Empty(Drive.Calls(report));
    }

    [Fact]
    public async Task A_failure_that_does_not_repeat_says_so()
    {
        int times = 0;
        Script.Current.Value = new() { AtTwo = () => times++ == 0 ? throw new InvalidOperationException() : Task.CompletedTask };

        Assert.Contains("The failure does not repeat", await Failure<TallyDriver>());
    }

    [Fact]
    public async Task Code_that_is_late_within_the_patience_passes()
    {
        int times = 0;
        Script.Current.Value = new() { AtTwo = () => Task.Delay(times++ == 20 ? 300 : 0) };

        Assert.Contains("agrees with Tally", await PiisDsl.Conformance.CheckAsync<TallyDriver>());
        Assert.True(times > 20);
    }

    [Fact]
    public async Task A_call_that_overtakes_an_unseen_step_is_no_failure_but_a_step_that_never_comes_is()
    {
        Assert.Contains("agreed only with a pause", await PiisDsl.Conformance.CheckAsync<KettleDriver>());
        Assert.Contains("Pour(kettle: 0) returns false, but the model allows it", await Drive.Report<DryKettleDriver>());
    }

    [Fact]
    public async Task A_call_that_only_some_possible_states_allow_is_not_made() =>
        Assert.Contains("does not show whether the model allows `Use`", await PiisDsl.Conformance.CheckAsync<FragileDriver>());

    [Fact]
    public async Task Cancellation_ends_a_call_that_blocks_and_progress_is_told_before()
    {
        using var cancellation = new CancellationTokenSource();
        List<string> phases = [];
        Script.Current.Value = new() { AtTwo = CancelAndBlock };
        var options = new VerifyOptions { CancellationToken = cancellation.Token, Progress = new Watcher(told => phases.Add(told.Phase)) };

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => PiisDsl.Conformance.CheckAsync<TallyDriver>(options));
        Assert.Contains("calling the driver", phases);

        Task CancelAndBlock()
        {
            cancellation.Cancel();
            Thread.Sleep(Timeout.Infinite);
            return Task.CompletedTask;
        }
    }

    [Fact]
    public async Task A_time_limit_is_inconclusive() =>
        Assert.Contains("is inconclusive", await Failure<TallyDriver>(new VerifyOptions { TimeLimit = TimeSpan.Zero }));

    [Fact]
    public async Task A_class_without_the_attribute_is_refused() => Assert.Contains(
        "Script is no driver", (await Assert.ThrowsAsync<ArgumentException>(() => PiisDsl.Conformance.CheckAsync<Script>())).Message);

    static async Task<(List<string> Log, string Report)> Logged<TDriver>()
    {
        List<string> log = [];
        Script.Current.Value = new() { Log = log.Add };
        return (log, await PiisDsl.Conformance.CheckAsync<TDriver>());
    }

    static async Task<string> Failure<TDriver>(VerifyOptions? options = null) =>
        (await Assert.ThrowsAsync<VerdictException>(() => PiisDsl.Conformance.CheckAsync<TDriver>(options))).Message;

    static async Task FailsAtTwo(Func<Task> atTwo, string complaint)
    {
        Script.Current.Value = new() { AtTwo = atTwo };

        string report = await Failure<ImpatientTallyDriver>();

        Assert.Matches(complaint, report);
        Assert.Equal(2, Drive.Calls(report).Count);
        Assert.Contains("and failed again", report);
    }
}
