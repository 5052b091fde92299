using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Running;

namespace PiisDsl.Drivers;

/// <summary>A failure as it is reported.</summary>
/// <param name="FirstLength">The number of calls of the run in which it was found.</param>
/// <param name="Repeats">Null if a limit came before that was known.</param>
internal sealed record Finding(Failure Failure, int FirstLength, bool? Repeats);

/// <summary>Holds a driver against one system of its model, and keeps what came of it.</summary>
internal sealed class DriverCheck
{
    // Each may keep a core busy for good.
    const int MostLostThreads = 3;

    readonly BoundDriver driver;
    readonly Job job;
    readonly Pace pace;
    int lostThreads;

    DriverCheck(ActiveModel model, BoundDriver driver, int[] agents, int share)
    {
        (this.driver, job, pace) = (driver, model.Job, new Pace(driver.Patience));
        Graph = new BeliefGraph(model, new Alphabet(model.TransitionSystem, new Population(model.Shape, agents), driver));
        Planner = new Planner(Graph, driver.Options.Seed, driver.Options.MaxSteps == 0 ? null : driver.Options.MaxSteps, share);
    }

    public BeliefGraph Graph { get; }

    public Planner Planner { get; }

    public Finding? Finding { get; private set; }

    /// <summary>What has stopped it, if anything has.</summary>
    public LimitException? Limit { get; private set; }

    /// <summary>The runs that differed only because a call overtook the code's work on the one before.</summary>
    public int Excused { get; private set; }

    /// <summary>Checks some systems in turn, until one fails or a limit is hit.</summary>
    public static List<DriverCheck> Run(ActiveModel model, BoundDriver driver, List<int[]> systems)
    {
        Assertions.Listen();
        List<DriverCheck> checks = [];
        foreach (int[] agents in systems.TakeWhile(_ => checks is [] or [.., { Finding: null, Limit: null }]))
        {
            checks.Add(new DriverCheck(model, driver, agents, systems.Count));
            checks[^1].Run();
        }

        return checks;
    }

    void Run()
    {
        try
        {
            job.Enter("calling the driver", Graph.Alphabet.Population.Agents.Sum());
            var tempo = new Tempo(driver.Patience, TimeSpan.Zero, IsReplay: false);
            while (Finding is null && RunnerAt(tempo).Play(Planner.Plan()) is { } failure)
                Judge(failure);
        }
        catch (LimitException limit)
        {
            Limit = limit;
        }
    }

    void Judge(Failure first)
    {
        job.Enter("shrinking a failure");
        if (first.MayBeHaste)
        {
            var pause = pace.Longer(pace.NextPause());
            if (Shrink(first, pace.ShortWait, pause) is { } shrunk && Confirm(shrunk, ref pause) is { } confirmed)
                Finding = new Finding(confirmed, first.Calls.Count, Repeats: true);
            else
                Excuse(pause);
            return;
        }

        Finding = new Finding(first, first.Calls.Count, Repeats: null);
        var again = Repeat(first);
        Finding = new Finding(again ?? first, first.Calls.Count, Repeats: again is not null);
    }

    void Excuse(TimeSpan pause)
    {
        Excused++;
        pace.NeedsPause(pause);
        job.Enter("calling the driver");
    }

    /// <summary>On a busy machine a short wait can shrink a run to one that is only slow. Then it starts over with a longer one.</summary>
    Failure? Repeat(Failure first)
    {
        var pause = pace.NextPause();
        for (var wait = pace.ShortWait; Shrink(first, wait, pause) is { } shrunk; wait = pace.Longer(wait))
        {
            if (Confirm(shrunk, ref pause) is { } confirmed)
                return confirmed;
            if (wait == driver.Patience)
                break;
        }

        return Confirm(first, ref pause);
    }

    Failure? Shrink(Failure first, TimeSpan wait, TimeSpan pause)
    {
        return new Shrinker(Try).Shrink(first);

        Failure? Try(List<DriverCall> calls)
        {
            var failure = lostThreads < MostLostThreads ? Replay(calls, new Tempo(wait, pause, IsReplay: true)) : null;
            return failure?.MayBeHaste == true && !first.MayBeHaste ? null : failure;
        }
    }

    /// <summary>Replays with the whole patience and ever longer pauses, until the calls pass or haste is ruled out.</summary>
    Failure? Confirm(Failure suspect, ref TimeSpan pause)
    {
        for (; ; pause = pace.Longer(pause))
        {
            var failure = Replay(suspect.Calls, new Tempo(driver.Patience, pause, IsReplay: true));
            if (failure is not { MayBeHaste: true } || pause >= driver.Patience)
                return failure;
        }
    }

    Failure? Replay(List<DriverCall> calls, Tempo tempo)
    {
        var runner = RunnerAt(tempo);
        var failure = runner.Replay(calls);
        lostThreads += runner.HasLostThread ? 1 : 0;
        return failure;
    }

    Runner RunnerAt(Tempo tempo) => new(driver, Graph, pace, job, tempo, Planner.Visit);
}
