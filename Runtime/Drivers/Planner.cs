using System.Diagnostics;
using PiisDsl.Language.Drivers;

namespace PiisDsl.Drivers;

/// <summary>
/// Chooses the calls. It takes a step that it has not taken yet, or else the shortest way to one. The model may leave choices to the
/// code, so it plans only on what the code has done. When nothing is left, it walks at random for a while, since the code has state of its
/// own that the model does not tell apart.
/// </summary>
/// <param name="maxSteps">Null for the default.</param>
/// <param name="share">The number of systems that share the steps.</param>
internal sealed class Planner(BeliefGraph graph, int seed, int? maxSteps, int share)
{
    const int UsualSteps = 10_000;
    const int MostStepsToCover = 200_000;

    // It takes a few calls to get to each step.
    const int CallsPerStep = 4;
    const int ShortestRun = 16;
    const int MostMisses = 4;
    const int OneInAnyCall = 4;
    const int RunsWithoutFavourite = 8;
    const int LeastRandomSteps = 2000;

    // Random calls are a bonus, which slow code does not get in full. A busy machine alone hardly makes calls this slow.
    static readonly TimeSpan LeastRandomTime = TimeSpan.FromSeconds(2);
    static readonly TimeSpan RandomTimeForCall = TimeSpan.FromMilliseconds(5);
    static readonly TimeSpan MostRandomTime = TimeSpan.FromSeconds(15);

    readonly Random random = new(seed);
    readonly List<Belief> reached = [];
    int mostCalls = (maxSteps ?? UsualSteps) / share;
    bool mayGoOn = maxSteps is null;
    (int Calls, long Time)? randomStart;

    public int Calls { get; private set; }

    public bool IsOutOfCalls => Calls >= mostCalls;

    public int Runs { get; private set; }

    /// <summary>The steps that have been taken.</summary>
    public int Covered { get; private set; }

    /// <summary>The steps from the beliefs that have been reached.</summary>
    public int Known { get; private set; }

    public IReadOnlyList<Belief> Reached => reached;

    public void Visit(History run)
    {
        Covered += run.Step is { Call: not null, Latest: null } ? 1 : 0;
        run.Belief.Misses = 0;
        if (run.Belief.FirstVisit is not null)
            return;
        Known += graph.StepsOf(run.Belief).Count;
        run.Belief.FirstVisit = run;
        reached.Add(run.Belief);
    }

    /// <summary>The runs that are still to be made. After a failure that is excused, they can be asked for again.</summary>
    public IEnumerable<Func<History, CallStep?>> Plan()
    {
        while (Runs == 0 || HasCallsLeft())
        {
            // Lengths follow the marks of a ruler, 1 2 1 4 1 2 1 8, so that short and long runs get the same number of calls.
            int length = ShortestRun * ((Runs + 1) & -(Runs + 1));
            var goal = Covered == Known ? null : reached.Find(belief => belief.Misses < MostMisses && IsOpen(belief));
            if (Runs > 0 && goal is null && !GoesOnAtRandom())
                yield break;
            Runs++;
            yield return Runs == 1 || goal is not null ? Covering(goal, length) : run => run.Length < length ? AtRandom(run.Belief) : null;
        }
    }

    /// <summary>The fewest calls that have led the code from one belief to another, by steps that have never varied.</summary>
    public static List<CallStep>? Route(Belief from, Predicate<Belief> isGoal)
    {
        var arrivals = new Dictionary<Belief, (Belief From, CallStep Step)> { [from] = default };
        for (var queue = new Queue<Belief>([from]); queue.TryDequeue(out var belief);)
        {
            if (isGoal(belief))
            {
                List<CallStep> route = [];
                for (; belief != from; belief = arrivals[belief].From)
                    route.Add(arrivals[belief].Step);
                route.Reverse();
                return route;
            }

            foreach (var step in belief.Steps!)
            {
                if (step is { Varies: false, Latest.Resting: { } next } && arrivals.TryAdd(next, (belief, step)))
                    queue.Enqueue(next);
            }
        }

        return null;
    }

    static bool IsOpen(Belief belief) => belief.Steps!.Exists(step => step.Latest is null);

    /// <param name="goal">Has steps left. If no route is sure to reach such a belief, the run repeats its first visit.</param>
    Func<History, CallStep?> Covering(Belief? goal, int length)
    {
        Queue<CallStep> route = [];
        var favourite = DrawFavourite();
        return run =>
        {
            if (run.Length == 0 && goal is not null)
            {
                var way = Route(run.Belief, IsOpen);
                goal.Misses += way is null ? 1 : 0;
                route = new(way ?? History.Unroll(goal.FirstVisit).Skip(1).Select(earlier => earlier.Step));

                // A long way there earns as long a stay.
                length += 2 * route.Count;
            }

            if (run.Length >= length)
                return null;
            if (route.TryDequeue(out var planned) && planned.From == run.Belief.States)
                return Spend(planned);
            if (favourite is not null && random.Next(OneInAnyCall) > 0 && Favoured(run.Belief, favourite) is { } favoured)
            {
                route.Clear();
                return Spend(favoured);
            }

            route = new(IsOpen(run.Belief) || Covered == Known ? [] : Route(run.Belief, IsOpen) ?? []);
            return Spend(route.TryDequeue(out var first) ? first : Untaken(run.Belief));
        };
    }

    /// <summary>
    /// Where steps turn up faster than they are taken, new ones alone would keep near the start. So every other run favours one action,
    /// which takes a counter or a queue far out.
    /// </summary>
    DriverMember? DrawFavourite()
    {
        if (Runs <= RunsWithoutFavourite || 3L * Covered >= 2L * Known || random.Next(2) == 0)
            return null;
        var methods = graph.Alphabet.Calls.Select(call => call.Method).Distinct().ToList();
        return methods[random.Next(methods.Count)];
    }

    CallStep? Favoured(Belief belief, DriverMember favourite)
    {
        var steps = belief.Steps!.FindAll(step => ReferenceEquals(step.Call!.Method, favourite) && graph.MayBeAllowed(step));
        return Draw(steps.FindAll(step => step.Latest is null)) ?? Draw(steps);
    }

    CallStep? AtRandom(Belief belief)
    {
        if (!GoesOnAtRandom())
            return null;

        // Refusals change nothing, and can far outnumber the calls that do.
        var allowed = random.Next(OneInAnyCall) == 0 ? null : Draw(belief.Steps!.FindAll(graph.MayBeAllowed));
        return Spend(Untaken(belief) ?? allowed ?? Draw(belief.Steps!));
    }

    bool GoesOnAtRandom()
    {
        var start = randomStart ??= (Calls, Stopwatch.GetTimestamp());
        var (made, time) = (Calls - start.Calls, Stopwatch.GetElapsedTime(start.Time) * share);
        bool isQuick = time < MostRandomTime && time < LeastRandomTime + (made * share * RandomTimeForCall);
        return Known > 0 && isQuick && made < Math.Max(LeastRandomSteps / share, start.Calls);
    }

    CallStep? Untaken(Belief belief) => Draw(belief.Steps!.FindAll(step => step.Latest is null));

    CallStep? Draw(List<CallStep> steps) => steps.Count == 0 ? null : steps[random.Next(steps.Count)];

    CallStep? Spend(CallStep? step)
    {
        if (step is null || !HasCallsLeft())
            return null;
        Calls++;
        return step;
    }

    bool HasCallsLeft()
    {
        if (IsOutOfCalls && mayGoOn)
        {
            mayGoOn = false;
            if (Covered < Known && graph.CountSteps(MostStepsToCover / share / CallsPerStep) is not null)
                mostCalls = MostStepsToCover / share;
        }

        return !IsOutOfCalls;
    }
}
