using PiisDsl.Counters;
using PiisDsl.Execution;
using PiisDsl.Language;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Drivers;

/// <summary>A state of one system, with what has been worked out about it so far.</summary>
internal sealed class ModelState(int number, long?[][] values)
{
    public int Number => number;

    public long?[][] Values => values;

    /// <summary>Where its internal moves lead.</summary>
    public List<ModelState>? Successors { get; set; }

    /// <summary>Those of them to which a move leads that fairness forces.</summary>
    public List<ModelState> Forced { get; } = [];

    /// <summary>Is known once it has been in a closure.</summary>
    public bool IsAtRest { get; set; } = true;

    public ValueList<long?>? Shown { get; set; }
}

/// <summary>The states of one system, made as they are needed.</summary>
internal sealed class StateGraph(ActiveModel model, Alphabet alphabet)
{
    const int MostUnseenStates = 100_000;

    readonly Simulator simulator = new(model.Behaviour, alphabet.Population, model.Job);
    readonly LocalStates[] locals = [.. Enumerable.Range(0, alphabet.Population.Count).Select(_ => new LocalStates())];
    readonly LocalStates numbers = new();
    readonly List<ModelState> states = [];
    readonly List<(int Member, int Field, long Longest)> lists = OpenRanges.ListsOf(alphabet.Population);

    public List<ModelState> Initial()
    {
        OpenRanges.Check(model.TransitionSystem, alphabet);
        var initial = new InitialCalls(model.Behaviour, alphabet.Population, model.Job).States(MostUnseenStates + 1).ConvertAll(Intern);
        return initial.Count > 0 ? initial : throw new InvalidModelException($"{model.Shape.Name} has no initial state of this size");
    }

    public bool HasLongList(ModelState state) => lists.Exists(list => state.Values[list.Member][list.Field] >= list.Longest);

    public bool Allows(ModelState state, Move move) => Changes(state, move) is not null;

    /// <summary>Null where the model refuses the move.</summary>
    public ModelState? After(ModelState state, Move move)
    {
        if (Changes(state, move) is not { } changes)
            return null;
        long?[][] values = [.. state.Values];
        foreach (var (member, changed) in changes)
            values[member] = changed;
        return Intern(values);
    }

    /// <summary>The states, and all to which internal moves lead from them.</summary>
    public List<ModelState> Closure(List<ModelState> from)
    {
        if (from.Count == 0 || (from.Count == 1 && alphabet.InternalMoves.Count == 0))
            return from;
        HashSet<ModelState> found = [];
        List<ModelState> closure = [.. from.Where(found.Add)];
        bool hasNew = false;
        for (int next = 0; next < closure.Count; next++)
        {
            if (closure.Count > MostUnseenStates)
                throw TooManyUnseen();
            hasNew |= closure[next].Successors is null;
            closure.AddRange(SuccessorsOf(closure[next]).Where(found.Add));
        }

        if (hasNew && closure.Exists(state => state.Forced.Count > 0))
            MarkRest(closure);
        return closure;
    }

    /// <summary>The value of each column, as the driver would give it.</summary>
    public ValueList<long?> Shown(ModelState state) => state.Shown ??= alphabet.Columns.Select(column => Read(state, column)).ToValueList();

    /// <summary>
    /// A state is at rest if its forced moves cannot leave it for good. Usually it has none. But a model that spins while it waits never
    /// runs out of moves, and rests in that loop.
    /// </summary>
    static void MarkRest(List<ModelState> closure)
    {
        var indexes = closure.Index().ToDictionary(each => each.Item, each => each.Index);
        List<Flow> forced = [.. closure.SelectMany((state, from) => state.Forced.Select(to => new Flow(from, indexes[to])))];
        int[] loops = StrongComponents.Of(closure.Count, forced);
        var left = forced.Where(move => loops[move.From] != loops[move.To]).Select(move => loops[move.From]).ToHashSet();
        foreach (var (index, state) in closure.Index())
            state.IsAtRest = !left.Contains(loops[index]);
    }

    Dictionary<int, long?[]>? Changes(ModelState state, Move move)
    {
        if (!move.IsInPlace(alphabet.Population, state.Values))
            return null;
        model.Job.Spend(Work.OfCall);
        var result = simulator.Take(state.Values, move);
        if (result.Culprit?.QualifiedCall(alphabet.Population) is { } culprit)
            throw HasLongList(state) ? ListTooLong(culprit) : Fault(culprit, state);
        return result.Status == CallStatus.Moved ? result.Changes : null;
    }

    List<ModelState> SuccessorsOf(ModelState state)
    {
        if (state.Successors is not null)
            return state.Successors;
        state.Successors = [];
        foreach (var move in alphabet.InternalMoves)
        {
            if (After(state, move) is not { } next)
                continue;
            state.Successors.Add(next);
            if (!move.Action!.IsOptional)
                state.Forced.Add(next);
        }

        return state.Successors;
    }

    long? Read(ModelState state, Column column)
    {
        if (column is not ObservationColumn observation)
            return state.Values[column.Member][((TaskColumn)column).Field] == 0 ? TaskColumn.Ended : TaskColumn.Waits;
        return simulator.Read(state.Values, column.Member, observation.Proposition, out long? value).Fault is null
            ? alphabet.ToDriver(observation.Domain, value)
            : throw Fault($"{alphabet.Population.ShapeOf(column.Member).Name}.{column.Name}", state);
    }

    ModelState Intern(long?[][] values)
    {
        var parts = new long?[values.Length];
        for (int member = 0; member < parts.Length; member++)
            parts[member] = locals[member].Add(values[member]);
        int number = numbers.Add(parts);
        if (number == states.Count)
        {
            // The rest of the graph takes about as much again as the values.
            model.Job.Charge(2L * values.Sum(member => LocalStates.BytesOfState(member.Length)));
            states.Add(new ModelState(number, values));
        }

        return states[number];
    }

    static LimitException ListTooLong(string call) =>
        new($"A list without a capacity grows by steps that the driver does not see, up to {call}. Perform that action, or bound it.");

    static LimitException TooManyUnseen() => new(FormattableString.Invariant(
        $"The model can be in more than {MostUnseenStates:N0} states by steps that the driver does not see. ")
        + "Perform more of its actions, or lower Agents.");

    InvalidModelException Fault(string code, ModelState state) => new(
        $"{code} faults in a state that the driver reaches: {{ {string.Join("; ", alphabet.Describe(state.Values))} }}. "
        + $"The model is at fault, and Model.DeadlockFree.Verify(agents: {alphabet.Population.Agents.Sum()}) shows how");
}
