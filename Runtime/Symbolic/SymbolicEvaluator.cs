using System.Runtime.CompilerServices;
using PiisDsl.Bdd;
using PiisDsl.Language.Programs;

namespace PiisDsl.Symbolic;

/// <summary>
/// The control flow of a step program, from all states at once: it takes both sides of a branch and merges them, and unrolls loops and
/// calls.
/// </summary>
internal sealed class SymbolicEvaluator(
    StepProgram program, GroupLayout groupLayout, SymbolicExecution execution, AgentResolver agents, SymbolicMemory memory)
{
    const int MostNodes = 2_000_000;
    const int MostCallDepth = 200;

    // Rounds that some states leave are the costly ones, since each has a merge to pay for.
    const int MostRoundsWithExits = 1024;

    readonly BddManager bdd = groupLayout.Order.Bdd;
    readonly Word zero = Word.Of(groupLayout.Order.Bdd, 0);
    readonly int[] activeCalls = new int[program.Procedures.Count];
    List<Landing> landings = [];
    int self;
    int nodes;
    int callDepth;
    Diagram declines;

    public SymbolicSweeps Sweeps => field ??= new(this, program, groupLayout, execution, agents, memory);

    /// <summary>Some member of the view stands for the caller, since the step does not name it.</summary>
    public bool IsCallerUnnamed { get; set; }

    public int Caller => self;

    SymbolicState State => execution.State;

    /// <summary>Runs a procedure for one who is present, on the current path.</summary>
    public Word Call(int procedure, int agent, Word[] arguments)
    {
        self = agent;
        nodes = 0;
        return Call(procedure, arguments, untouched: null);
    }

    /// <summary>
    /// The same for the body of a routine. Where that returns false before any write, the path ends there and is given back. Merged with
    /// the others, it would put the whole guard into the value of each written field.
    /// </summary>
    public Word Attempt(int procedure, int agent, Word[] arguments, out Diagram declined)
    {
        self = agent;
        nodes = 0;
        declines = bdd.False;
        var value = Call(procedure, arguments, untouched: State.Fields.Copy());
        declined = declines;
        return value;
    }

    public Word Evaluate(Code code) => Evaluate(code, untouched: null);

    /// <param name="untouched">If the code gives the result of an <see cref="Attempt"/>, the fields as they were before that.</param>
    Word Evaluate(Code code, WordStore? untouched)
    {
        if (State.Path.IsEmpty)
            return zero;
        if (++nodes > MostNodes || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            return GiveUp();

        return code switch
        {
            Number { Value: 0 } when untouched?.Differences(State.Fields) is [] && !memory.MayHaveUnseenChanges => Decline(),
            Number number => number.Value == 0 ? zero : Word.Of(bdd, number.Value),
            Self => Word.Of(bdd, self),
            SharedEnvironment => zero,
            Load load => memory.Read(Locate(load.Place)),
            Store store => memory.Write(Locate(store.Place), Evaluate(store.Value)),
            Sequence sequence => Run(sequence, untouched),
            Conditional conditional => Branch(Evaluate(conditional.Test).Truth, conditional.WhenTrue, conditional.WhenFalse, untouched),
            Block block => Run(block),
            Exit exit => Jump(exit.Label),
            Loop loop => Unroll(loop.Body),
            Invoke invoke => Call(invoke.Procedure, [.. invoke.Arguments.Select(Evaluate)], untouched: null),
            Language.Programs.Throw => Throw(),
            Language.Programs.GiveUp => GiveUp(),
            Compute compute => Finish(WordOperators.Apply(compute, Evaluate(compute.Left), Evaluate(compute.Right))),
            Cast cast => Finish(WordOperators.Apply(cast, Evaluate(cast.Operand))),
            Compare compare => Test(compare),
            SameAgent same => Word.Of(agents.AreSame(Evaluate(same.Left), Evaluate(same.Right))),
            Precedes order => Word.Of(agents.Precede(Evaluate(order.Left), Evaluate(order.Right))),
            FactOf fact => agents.Ask(fact.Fact, Evaluate(fact.Agent)),
            Sweep sweep => Sweeps.Run(sweep),
            Guess guess => guess.IsCount ? agents.Oracles.NewCount() : Word.Of(agents.Oracles.NewFlag()),
            Scan scan => Sweeps.Run(scan),
            _ => throw CodeTree.Unknown(code),
        };
    }

    Word Throw()
    {
        execution.FaultWhere(bdd.True);
        return zero;
    }

    Word Decline()
    {
        declines |= execution.Leave(bdd.True);
        return zero;
    }

    Word GiveUp()
    {
        execution.GiveUpWhere(bdd.True);
        return zero;
    }

    Word Finish(Computed result)
    {
        execution.FaultWhere(result.Throws);
        execution.GiveUpWhere(result.GivesUp);
        return result.Value;
    }

    Word Test(Compare compare)
    {
        var left = WordOperators.Exact(Evaluate(compare.Left), compare.IsUnsigned64);
        var right = WordOperators.Exact(Evaluate(compare.Right), compare.IsUnsigned64);
        return Word.Of(Word.Compare(compare.Relation, left, right));
    }

    List<Location> Locate(Place place)
    {
        var owners = (place as Field)?.Owner switch
        {
            null => [new Case(SymbolicMemory.NoOwner, bdd.True)],
            Self => [new Case(self, bdd.True)],
            SharedEnvironment => [new Case(0, bdd.True)],
            var owner => agents.Follow(Evaluate(owner)),
        };
        var locations = memory.Locate(place, owners, place.Offset is null ? null : Evaluate(place.Offset));
        return place is Field { Keys: { } keys }
            ? new EntryLocator(execution, agents, groupLayout).Locate(locations, [.. keys.Select(Evaluate)])
            : locations;
    }

    Word Run(Sequence sequence, WordStore? untouched)
    {
        var value = zero;
        for (int index = 0; index < sequence.Items.Count; index++)
            value = Evaluate(sequence.Items[index], index == sequence.Items.Count - 1 ? untouched : null);
        return value;
    }

    public Word Branch(Diagram test, Code whenTrue, Code whenFalse, WordStore? untouched = null)
    {
        var path = State.Path;
        var truePath = path & test;
        if (truePath.IsEmpty || truePath == path)
            return Evaluate(truePath.IsEmpty ? whenFalse : whenTrue, untouched);

        var falsePath = path - test;
        var falseState = State.Fork(falsePath);
        State.Path = truePath;
        var trueValue = Evaluate(whenTrue, untouched);
        var trueState = State;

        execution.State = falseState;
        var falseValue = Evaluate(whenFalse, untouched);
        var value = trueState.Path.IsEmpty ? falseValue : State.Path.IsEmpty ? trueValue : Word.Choose(test, trueValue, falseValue);
        bool hasNoneLeft = trueState.Path == truePath && State.Path == falsePath;
        execution.State = State.Merge(trueState, test, joinedPath: hasNoneLeft ? path : null);
        return value;
    }

    Word Run(Block block)
    {
        var landing = new Landing(block.Label);
        landings.Add(landing);
        Evaluate(block.Body);
        landings.RemoveAt(landings.Count - 1);
        if (landing.Arrived is { } arrived)
            execution.State = State.Merge(arrived, arrived.Path);
        return zero;
    }

    Word Jump(int label)
    {
        var landing = landings.FindLast(each => each.Label == label)!;
        var leaving = State.Fork(State.Path);
        landing.Arrived = landing.Arrived?.Merge(leaving, leaving.Path) ?? leaving;
        State.Path = bdd.False;
        return zero;
    }

    Word Unroll(Code body)
    {
        for (int roundsWithExits = 0; !State.Path.IsEmpty;)
        {
            var before = State.Fork(State.Path);
            Evaluate(body);
            if (State.Path != before.Path)
                roundsWithExits++;
            if (roundsWithExits > MostRoundsWithExits || State.Repeats(before))
                GiveUp();
        }

        return zero;
    }

    Word Call(int index, Word[] arguments, WordStore? untouched)
    {
        if (callDepth == MostCallDepth)
            return GiveUp();
        var procedure = program.Procedures[index];
        var saved = activeCalls[index] > 0 ? State.Registers.Copy() : null;
        for (int parameter = 0; parameter < procedure.Parameters.Count; parameter++)
            State.Registers[procedure.Parameters[parameter]] = arguments[parameter];

        var outerLandings = landings;
        landings = [];
        activeCalls[index]++;
        callDepth++;
        var value = Evaluate(procedure.Body, untouched);
        callDepth--;
        activeCalls[index]--;
        landings = outerLandings;

        for (int local = 0; saved is not null && local < procedure.Locals.Count; local++)
            State.Registers[procedure.Locals[local]] = saved[procedure.Locals[local]];
        return value;
    }

    /// <summary>The end of a block, with the executions that have exited to it.</summary>
    sealed class Landing(int label)
    {
        public int Label { get; } = label;

        public SymbolicState? Arrived { get; set; }
    }
}
