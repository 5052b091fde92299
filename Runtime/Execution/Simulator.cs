using PiisDsl.Language.Models;
using PiisDsl.Language.Programs.Interpreting;
using PiisDsl.Language.Tables;
using PiisDsl.Running;

namespace PiisDsl.Execution;

/// <summary>What came of one step.</summary>
/// <param name="Status">A step is disabled if anybody refuses it, also where somebody else faults in it.</param>
/// <param name="Changes">After a step that moved, the new states of the members that it changed.</param>
/// <param name="Culprit">The first turn that faults, if one does.</param>
internal sealed record StepResult(CallStatus Status, Dictionary<int, long?[]> Changes, Turn? Culprit = null);

/// <summary>
/// Takes steps from any state of one system, given as each member's values. It looks them up in generated tables, or else interprets
/// the step program, and runs the real methods only where neither has the answer.
/// </summary>
internal sealed class Simulator(Behaviour behaviour, Population population, Job job)
{
    // Where no routine reaches another agent, one agent of each template can stand in for all.
    readonly Population standIns = behaviour.TransitionSystem.RefersToAgents ? population : behaviour.PopulationOf(agentsOfEach: 1);
    World? interpreted;
    World? real;

    public Population Population => population;

    /// <summary>
    /// Where the interpreter gives up, throws <see cref="GaveUpException"/> and does not run the real method. That is for states which
    /// no system may reach, in which the method might overflow the stack.
    /// </summary>
    public bool IsCautious { get; set; }

    /// <summary>Why the interpreter last gave up, if it has.</summary>
    public string? GaveUp { get; private set; }

    /// <summary>The latest call of a real method.</summary>
    public string? LatestRealCall => real?.DescribeCall();

    /// <summary>How many calls the real methods have answered.</summary>
    public long RealCalls { get; private set; }

    /// <param name="state">It is the same afterwards.</param>
    /// <param name="isHopeless">Is asked after each turn, with the state so far. If it says so, the step counts as disabled.</param>
    public StepResult Take(long?[][] state, Move move, Func<Turn, long?[][], bool>? isHopeless = null)
    {
        var before = new Dictionary<int, long?[]>();
        try
        {
            var result = new StepResult(CallStatus.Moved, []);
            foreach (var turn in move.Turns(population))
            {
                var status = Run(state, turn, before).Status;
                if (status == CallStatus.Disabled || isHopeless?.Invoke(turn, state) == true)
                    return new StepResult(CallStatus.Disabled, []);
                if (status != CallStatus.Moved && result.Culprit is null)
                    result = new StepResult(status, [], turn);
            }

            foreach (var (member, old) in result.Culprit is null ? before : [])
            {
                if (!LocalStates.AreEqual(old, state[member]))
                    result.Changes[member] = state[member];
            }

            return result;
        }
        finally
        {
            foreach (var (member, old) in before)
                state[member] = old;
        }
    }

    /// <summary>Runs one turn. If it moves, the members that it changes get new values in the state.</summary>
    /// <param name="before">Gets the earlier values of those members, unless it has them.</param>
    public CallResult Run(long?[][] state, Turn turn, Dictionary<int, long?[]>? before = null) =>
        behaviour.Tables is { } tables ? LookUp(tables, state, turn, before) : Execute(state, turn, before);

    /// <summary>The same without the tables, which know that a turn faults but not how.</summary>
    public CallResult Execute(long?[][] state, Turn turn, Dictionary<int, long?[]>? before = null)
    {
        if (behaviour.EntryOf(population.ComponentOf(turn.Member), turn.Routine) is not null)
        {
            try
            {
                return RunIn(interpreted ??= World.Interpreted(behaviour, standIns), state, turn, before);
            }
            catch (GaveUpException exception) when (!IsCautious)
            {
                GaveUp = $"{turn.QualifiedCall(population)}: {exception.Message}";

                // A real async method cannot be put in the middle of its code.
                if (turn.Declaration(population).Place is not null)
                    throw Limits.BeyondProgram(GaveUp);
            }
        }

        return RunIn(RealWorld(), state, turn, before);
    }

    /// <summary>Evaluates a proposition of a member.</summary>
    public CallResult Read(long?[][] state, int member, int proposition, out long? value)
    {
        int component = population.ComponentOf(member);
        if (behaviour.Tables?[component] is { } table && table.Label(proposition) is { } label)
        {
            value = label[table.States.Find(state[member])!.Value];
            return default;
        }

        if (behaviour.ProcedureOf(component, proposition) is not null)
        {
            try
            {
                return ReadIn(interpreted ??= World.Interpreted(behaviour, standIns), state, member, proposition, out value);
            }
            catch (GaveUpException exception) when (!IsCautious)
            {
                var shape = population.ShapeOf(member);
                GaveUp = $"{shape.Name}.{shape.Propositions[proposition].Name}: {exception.Message}";
            }
        }

        return ReadIn(RealWorld(), state, member, proposition, out value);
    }

    /// <summary>Evaluates a keyed proposition. It reads the member's state alone, and cannot fault.</summary>
    public long? LookUp(long?[][] state, int member, int proposition, long?[] keys)
    {
        var interpreter = new Interpreter(behaviour.Program!, population);
        state[member].CopyTo(interpreter.Memory, interpreter.AddressOf(member));
        return interpreter.Call(member, behaviour.ProcedureOf(population.ComponentOf(member), proposition)!.Value, keys);
    }

    static void Set(long?[][] state, int member, long?[] values, Dictionary<int, long?[]>? before)
    {
        if (values == state[member])
            return;
        before?.TryAdd(member, state[member]);
        state[member] = values;
    }

    World RealWorld()
    {
        RealCalls++;
        return real ??= World.Real(behaviour, standIns, job);
    }

    int StandIn(int member) => standIns == population ? member : standIns.MemberOf(population.ComponentOf(member), 0);

    CallResult RunIn(World world, long?[][] state, Turn turn, Dictionary<int, long?[]>? before)
    {
        int[] reach = world.ReachOf(StandIn(turn.Member), turn.Declaration(population));
        world.BeginLoading();
        for (int index = 0; index < reach.Length; index++)
            world.Instances[reach[index]].Load(state[Original(index)]);

        var result = world.Run(turn with { Member = reach[0] });
        for (int index = 0; index < reach.Length && result.Status == CallStatus.Moved; index++)
            Set(state, Original(index), world.Instances[reach[index]].Values, before);
        return result;

        // Besides the caller, a smaller system has only the environment in reach, whose number is the same in both.
        int Original(int index) => index == 0 ? turn.Member : reach[index];
    }

    CallResult ReadIn(World world, long?[][] state, int member, int proposition, out long? value)
    {
        world.BeginLoading();
        for (int other = 0; other < state.Length && standIns == population; other++)
            world.Instances[other].Load(state[other]);
        world.Instances[StandIn(member)].Load(state[member]);
        return world.Read(StandIn(member), proposition, out value);
    }

    CallResult LookUp(GeneratedTable[] tables, long?[][] state, Turn turn, Dictionary<int, long?[]>? before)
    {
        var routine = turn.Declaration(population);
        var own = tables[population.ComponentOf(turn.Member)];
        var shared = routine.UsesEnvironment ? tables[behaviour.Shape.EnvironmentIndex] : null;
        int environment = population.Environment.GetValueOrDefault();
        int from = own.States.Find(state[turn.Member])!.Value;
        int environmentFrom = shared is null ? 0 : shared.States.Find(state[environment])!.Value;
        int choice = Choices.IndexOf(routine.Choices, turn.Arguments);
        if (own.Table.Find(turn.Routine, choice, from, environmentFrom) is not { } row)
            return default;
        if (row.IsFault)
            return new CallResult(row.To == Row.NeverReturns ? CallStatus.NeverReturns : CallStatus.Faulted);

        Set(state, turn.Member, own.States[row.To], before);
        if (shared is not null)
            Set(state, environment, shared.States[row.EnvironmentTo], before);
        return new CallResult(CallStatus.Moved);
    }
}
