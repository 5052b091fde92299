using System.Diagnostics;
using PiisDsl.Running;

namespace PiisDsl.Drivers;

/// <summary>Makes runs of the real code, each on a new driver, and compares it with the model after every call.</summary>
/// <param name="visit">Is told of each step that has gone well, before the step records it.</param>
internal sealed class Runner(BoundDriver driver, BeliefGraph graph, Pace pace, Job job, Tempo tempo, Action<History> visit)
{
    // Naps grow with the wait, in milliseconds, so that a long one costs little work.
    const int NapsInWait = 16;
    const int LongestNap = 20;

    // An idle thread pool answers within this time. Yielding would lose a whole time slice on a busy machine, so after it comes sleep.
    static readonly TimeSpan SpinTime = TimeSpan.FromMicroseconds(100);

    readonly Watchdog watchdog = new(job, tempo.Patience);
    LiveDriver live = null!;
    History? history;
    CallStep? step;
    Symptom? symptom;

    public bool HasLostThread => watchdog.HasLostThread;

    /// <summary>Makes runs until one fails.</summary>
    /// <param name="runs">Each is asked for its next step after every one, and ends with null.</param>
    public Failure? Play(IEnumerable<Func<History, CallStep?>> runs)
    {
        string? blocked = watchdog.Watch(() => _ = runs.All(Passes));
        return (symptom ?? (blocked is null ? null : new Blocked(blocked))) is { } found
            ? new Failure(history, step, found, graph.MayBeHaste(history, step, (found as WrongSight)?.Sight))
            : null;
    }

    /// <summary>Makes those of some calls that the model allows, in their order.</summary>
    public Failure? Replay(IEnumerable<DriverCall> calls)
    {
        var left = new Queue<DriverCall>(calls);
        return Play([Next]);

        CallStep? Next(History run)
        {
            while (left.TryDequeue(out var call))
            {
                if (graph.Find(run.Belief, call) is { } allowed)
                    return allowed;
            }

            return null;
        }
    }

    bool Passes(Func<History, CallStep?> next)
    {
        (live, history) = (new LiveDriver(driver, graph.Alphabet, watchdog), null);
        try
        {
            Catch(() => Walk(next));
        }
        finally
        {
            Catch(live.DisposeOfDriver);
        }

        return symptom is null;
    }

    void Catch(Action code)
    {
        try
        {
            code();
        }
        catch (DriverThrewException threw)
        {
            symptom ??= new Threw(threw.Message, threw.InnerException!);
        }
    }

    void Walk(Func<History, CallStep?> next)
    {
        for (step = graph.Start; step is not null; step = next(history))
        {
            job.Checkpoint();

            // The model's part comes first, so that its time does not hide how late the code is.
            graph.ResponsesTo(step);
            live.Take(step);
            if (Settle() is not { } response || Stay(response) is not { } settled)
                return;
            history = new History(history, step, settled);
            visit(history);
            step.Record(settled);
        }
    }

    /// <summary>Gives the code time to move on, where it might, and says what it shows then.</summary>
    Response? Stay(Response response)
    {
        var call = step!.Call;
        bool isWaiting = call?.TaskColumn is { } column && response.Sight.Values[column] == TaskColumn.Waits;
        var time = pace.Linger(isNewStep: step.Latest is null, isWaiting ? call!.Method.Name : null, tempo);
        if (response.MayBeEarly)
            time = Pace.Max(time, tempo.IsReplay ? tempo.Pause : pace.NextPause());
        if (time == TimeSpan.Zero)
            return response;

        long start = Stopwatch.GetTimestamp();
        while (Stopwatch.GetElapsedTime(start) < time)
            Idle(start);
        pace.HasLingered(Stopwatch.GetElapsedTime(start));
        if (live.Look() == response.Sight)
            return response;
        pace.WasSurprised(time);
        return Settle();
    }

    /// <summary>Waits until the code shows what some resting state does. Null if it does not.</summary>
    Response? Settle()
    {
        var sight = live.Look();
        if (Match(sight) is { } prompt)
            return prompt;

        var (start, countdown, hasAskedWhy) = (Stopwatch.GetTimestamp(), new Countdown(tempo.Patience), false);
        for (bool isOver = false; CanBecomeRight(sight) && !isOver;)
        {
            isOver = Idle(start) && countdown.HasRunOut();
            if (Match(sight = live.Look()) is { } late)
            {
                pace.WasLate(Stopwatch.GetElapsedTime(start));
                return late;
            }

            // A difference that haste explains is not worth the whole patience, as a slower run will settle it.
            if (!hasAskedWhy && tempo.Pause < pace.Patience && Stopwatch.GetElapsedTime(start) > Pace.Max(pace.ShortWait, tempo.Pause))
            {
                hasAskedWhy = true;
                isOver |= graph.MayBeHaste(history, step, sight);
            }
        }

        symptom = new WrongSight(sight, HasWaited: CanBecomeRight(sight));
        return null;
    }

    /// <summary>The columns are read one by one while the code runs, so where there is a choice, the sight must be there twice.</summary>
    Response? Match(Sight sight)
    {
        var responses = graph.ResponsesTo(step!);
        return responses.GetValueOrDefault(sight) is { Resting: not null } response && (responses.Count == 1 || live.Look() == sight)
            ? response
            : null;
    }

    /// <summary>An answer cannot be taken back, nor the end of a task.</summary>
    bool CanBecomeRight(Sight sight) => graph.Allowed(step!).Any(response =>
        (sight.Answer is null || sight.Answer == response.Sight.Answer)
        && graph.Alphabet.Columns.Index().All(column => column.Item is not TaskColumn
            || sight.Values[column.Index] == TaskColumn.Waits
            || sight.Values[column.Index] == response.Sight.Values[column.Index]));

    /// <summary>A moment of a wait that began at some time. True if it has slept.</summary>
    bool Idle(long start)
    {
        job.Checkpoint();
        var waited = Stopwatch.GetElapsedTime(start);
        if (waited > SpinTime)
            live.Nap(Math.Clamp((int)waited.TotalMilliseconds / NapsInWait, 1, LongestNap));
        return waited > SpinTime;
    }
}
