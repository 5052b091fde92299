using PiisDsl.Execution;
using PiisDsl.Language;

namespace PiisDsl.Drivers;

/// <summary>What the model allows a driver to do and to show: the subset construction over its states, made as it is needed.</summary>
internal sealed class BeliefGraph(ActiveModel model, Alphabet alphabet)
{
    const int BytesOfStep = 64;

    readonly StateGraph states = new(model, alphabet);
    readonly Dictionary<ValueList<int>, Belief> beliefs = [];

    public Alphabet Alphabet => alphabet;

    public CallStep Start => field ??= new CallStep(null, states.Initial());

    /// <summary>The actions that were not called somewhere, because only some of the states that the code may be in allow them.</summary>
    public HashSet<string> Doubtful { get; } = [];

    /// <summary>Some run has ended, or would, because a list without a capacity has grown long.</summary>
    public bool HasEdge { get; private set; }

    public List<CallStep> StepsOf(Belief belief)
    {
        if (belief.Steps is null)
        {
            bool isAtEdge = belief.States.Exists(states.HasLongList);
            HasEdge |= isAtEdge;
            belief.Steps = isAtEdge ? [] : [.. alphabet.Calls.Select(call => StepOf(belief, call)).OfType<CallStep>()];
            model.Job.Charge((long)BytesOfStep * belief.Steps.Count);
        }

        return belief.Steps;
    }

    public CallStep? Find(Belief belief, DriverCall call) => StepsOf(belief).Find(step => ReferenceEquals(step.Call, call));

    public bool MayBeAllowed(CallStep step) => step.MayBeAllowed ??= CountAllowing(step.From, step.Call!) > 0;

    public Dictionary<Sight, Response> ResponsesTo(CallStep step) => step.Responses ??= Respond(step);

    /// <summary>The sights at which the code may stay.</summary>
    public IEnumerable<Response> Allowed(CallStep step) => ResponsesTo(step).Values.Where(response => response.Resting is not null);

    /// <summary>The number of steps from all beliefs; null if it is more than a bound.</summary>
    public int? CountSteps(int most)
    {
        HashSet<Belief> found = [];
        List<CallStep> steps = [Start];
        for (int next = 0; next < steps.Count && steps.Count <= most; next++)
            steps.AddRange(Allowed(steps[next]).Select(response => response.Resting!).Where(found.Add).SelectMany(StepsOf));
        return steps.Count <= most ? steps.Count - 1 : null;
    }

    /// <summary>
    /// Whether a difference may be the checker's own doing. Where a forced step changes nothing that the driver shows, the next call may
    /// have overtaken it. This follows the run again, without taking for granted that the code was at rest.
    /// </summary>
    /// <param name="sight">Null if the last step threw or blocked.</param>
    public bool MayBeHaste(History? history, CallStep? last, Sight? sight)
    {
        var run = History.Unroll(history);
        if (last?.Call is null || !run.Exists(earlier => earlier.Response.MayBeEarly))
            return false;
        var step = Start;
        foreach (var (index, earlier) in run.Index())
        {
            var next = index + 1 < run.Count ? run[index + 1].Step : last;
            var anywhere = Intern(ResponsesTo(step)[earlier.Response.Sight].All);
            if (StepOf(anywhere, next.Call!) is not { } allowed)
                return true;
            step = allowed;
        }

        return sight is { } shown && ResponsesTo(step).GetValueOrDefault(shown)?.Resting is not null;
    }

    /// <summary>Null if the call could be a misuse of the code.</summary>
    CallStep? StepOf(Belief belief, DriverCall call)
    {
        if (call is { Method.Answers: true, TaskColumn: null })
            return new CallStep(call, belief.States);
        int allowing = CountAllowing(belief.States, call);

        // A second task for one method could not be told from the first, nor a refusal that is late from a task that waits.
        bool isRefused = call.Method.Answers && allowing == 0 && states.Shown(belief.States[0])[call.TaskColumn!.Value] == TaskColumn.Ended;
        if (allowing == belief.States.Count || isRefused)
            return new CallStep(call, belief.States) { MayBeAllowed = !isRefused };
        if (allowing > 0)
            Doubtful.Add(call.Method.Name);
        return null;
    }

    int CountAllowing(List<ModelState> among, DriverCall call)
    {
        int allowing = 0;
        foreach (var state in among)
            allowing += Array.Exists(call.Moves, move => states.Allows(state, move)) ? 1 : 0;
        return allowing;
    }

    Dictionary<Sight, Response> Respond(CallStep step)
    {
        List<ModelState> allowed = step.Call is null ? step.From : [], refused = [];
        foreach (var state in step.Call is null ? [] : states.Closure(step.From))
        {
            var after = After(state, step.Call!);
            allowed.AddRange(after);
            if (after.Count == 0 && step.Call!.Method.Answers)
                refused.Add(state);
        }

        var responses = new Dictionary<Sight, Response>(capacity: 1);
        Add(answer: true, allowed);
        Add(answer: false, refused);
        return responses;

        void Add(bool answer, List<ModelState> after)
        {
            foreach (var alike in states.Closure(after).GroupBy(state => new Sight(answer, states.Shown(state))))
            {
                List<ModelState> all = [.. alike];
                var resting = all.TrueForAll(state => state.IsAtRest) ? all : all.FindAll(state => state.IsAtRest);
                responses.Add(alike.Key, new Response(alike.Key, resting.Count == 0 ? null : Intern(resting), all));
            }
        }
    }

    List<ModelState> After(ModelState state, DriverCall call) =>
        [.. call.Moves.Select(move => states.After(state, move)).OfType<ModelState>()];

    Belief Intern(List<ModelState> members)
    {
        var key = members.Select(state => state.Number).Order().ToValueList();
        if (!beliefs.TryGetValue(key, out var belief))
            beliefs.Add(key, belief = new Belief(members));
        return belief;
    }
}
