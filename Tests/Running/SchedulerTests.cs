using PiisDsl.Running;
using PiisDsl.Samples;

namespace PiisDsl.Tests.Running;

public sealed class SchedulerTests
{
    static readonly Model[] Models =
        [German.Model, GermanWithEarlyGrant.Model, TicketLock.Model, SemaphoreWorker.Model, BlockingRobot.Model, Proofs.Editor.Model];

    public static TheoryData<string> Names => [.. Models.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Reports_are_the_same_whatever_the_limit_the_cores_and_the_specs_before(string name)
    {
        var definition = Models.Single(model => model.Name == name).Definition;
        var specs = Enumerable.Range(0, definition.Specs.Count + 1).ToList();
        var oneCore = new VerifyOptions { TimeLimit = Timeout.InfiniteTimeSpan, MostCores = 1 };
        var alone = specs.ConvertAll(index => ReportOf(new Model(definition), index, oneCore));

        var shared = new Model(definition);
        var backward = Enumerable.Reverse(specs).Select(index => ReportOf(shared, index, new() { TimeLimit = TimeSpan.FromMinutes(3) }));
        Assert.Equal(Enumerable.Reverse(alone), backward);

        var patient = new VerifyOptions { TimeLimit = TimeSpan.FromHours(1) };
        Assert.Equal(alone, specs.AsParallel().AsOrdered().Select(index => ReportOf(shared, index, patient)));
    }

    [Fact]
    public void A_violation_in_a_large_system_is_reported_alike_after_its_states_are_known()
    {
        var model = new Model(German.Model.Definition);
        const string NobodyShares = "forall i: AG i.Cache != Shared";
        var first = new Model(German.Model.Definition).Spec(NobodyShares).Verify(8);
        model.CountStates(8);
        Assert.Equal(WithoutTime(first), WithoutTime(model.Spec(NobodyShares).Verify(8)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void The_least_work_wins_however_slowly_it_is_done(int cores)
    {
        var supervisor = new Supervisor(new VerifyOptions { TimeLimit = Timeout.InfiniteTimeSpan });
        List<Worker> workers =
            [Spending(Work.Second, pause: 0), Spending(20 * Work.Millisecond, pause: 2), Spending(long.MaxValue, pause: 0)];
        Assert.Same(workers[1], Scheduler.Run(workers, cores, settles: _ => true));

        Worker Spending(long work, int pause)
        {
            var job = new Job(supervisor);
            return new Worker(job, stateBits: 0, () =>
            {
                for (; job.Spent < work; job.Spend(Work.Millisecond))
                    Thread.Sleep(pause);
            });
        }
    }

    [Fact]
    public void Ending_turns_early_gives_no_rival_more_work()
    {
        var supervisor = new Supervisor(new VerifyOptions { TimeLimit = Timeout.InfiniteTimeSpan });
        var (endless, polite) = (new Job(supervisor), new Job(supervisor));
        List<Worker> workers = [new(endless, stateBits: 0, SpendForever), new(polite, stateBits: 0, YieldOften)];

        Assert.Same(workers[1], Scheduler.Run(workers, mostCores: 1, settles: _ => true));
        Assert.InRange(endless.Spent, 1, Work.Millisecond);

        void SpendForever()
        {
            while (endless.Spent < Work.Second)
                endless.Spend(1);
        }

        void YieldOften()
        {
            for (int turn = 0; turn < 200; turn++)
                polite.Yield(null);
        }
    }

    [Fact]
    public void No_core_is_borrowed_while_all_are_busy()
    {
        using var all = Cores.Take(least: Environment.ProcessorCount, most: 0);
        using var borrowed = Cores.Take(least: 0, most: 4);
        Assert.Equal(0, borrowed.Count);
    }

    static string ReportOf(Model model, int index, VerifyOptions options) =>
        WithoutTime((index < model.Specs.Count ? model.Specs[index] : model.DeadlockFree).Verify(options));

    static string WithoutTime(Verdict verdict) => verdict.ToString().Replace(verdict.Figures, verdict.Conclusion.Basis);
}
