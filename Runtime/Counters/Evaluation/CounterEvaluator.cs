using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>The control flow of a step program, on a <see cref="CounterState"/>. It follows one sequence of guesses at a time.</summary>
internal sealed class CounterEvaluator(Abstraction abstraction)
{
    const int DeepestCall = 200;
    const int MostRounds = 4096;
    const int NodesPerWork = 64;
    const int Running = -1;
    const int Thrown = -2;

    readonly StepProgram program = abstraction.Model.Behaviour.Program ?? throw new GaveUpException("the model has no step program");
    readonly Amount[] registers = new Amount[abstraction.Model.Behaviour.Program.Registers];
    readonly List<int> activeCalls = [];
    CounterState state = null!;
    int self;
    int nodes;

    /// <summary>The label of the block that is being left, or else <see cref="Running"/> or <see cref="Thrown"/>.</summary>
    int leaving = Running;

    bool HasStopped => leaving != Running || state.Places.IsContradictory;

    CountArithmetic Amounts => new(state);

    /// <returns>False if it throws, or finds the state contradictory.</returns>
    public bool Call(CounterState on, int member, int procedure, long?[] arguments, out long? result)
    {
        (state, self, leaving) = (on, member, Running);
        Array.Clear(registers);
        result = Amounts.NumberOf(Invoke(procedure, Array.ConvertAll(arguments, argument => new Amount(argument))));
        return !HasStopped;
    }

    /// <summary>Once the code has stopped every value is null, so the operators that still wait for one guess nothing.</summary>
    Amount Evaluate(Code code)
    {
        if (HasStopped)
            return default;
        if (++nodes % NodesPerWork == 0)
            abstraction.Meter.Spend(1);
        var value = code switch
        {
            Load load => Load(load.Place),
            Number number => new Amount(number.Value),
            Conditional branch => Evaluate(NumberOf(branch.Test) == 1 ? branch.WhenTrue : branch.WhenFalse),
            Self => new Amount(self),
            Compare compare => Amount.Of(Amounts.Compare(compare, Evaluate(compare.Left), Evaluate(compare.Right))),
            SameAgent same => Amount.Of(state.Pointers.AreSame(Evaluate(same.Left).Number, Evaluate(same.Right).Number)),
            Store store => Store(store),
            Sequence sequence => Run(sequence),
            SharedEnvironment => new Amount(Abstraction.Environment),
            Compute compute => Amounts.Compute(compute, Evaluate(compute.Left), Evaluate(compute.Right)) ?? Leave(Thrown),
            Cast cast => Amounts.Cast(cast, Evaluate(cast.Operand)) ?? Leave(Thrown),
            Block block => Run(block),
            Exit exit => Leave(exit.Label),
            Loop loop => Run(loop),
            Invoke invoke => Invoke(invoke.Procedure, [.. invoke.Arguments.Select(Evaluate)]),
            Sweep sweep => Run(sweep),
            Throw => Leave(Thrown),
            GiveUp giveUp => throw new GaveUpException(giveUp.Reason),
            FactOf { Fact: AgentFact.Template } fact => TemplateOf(Follow(Evaluate(fact.Agent))),
            FactOf or Precedes => throw new GaveUpException("the agents have a topology"),
            _ => throw CodeTree.Unknown(code),
        };
        return HasStopped ? default : value;
    }

    long? NumberOf(Code code) => Amounts.NumberOf(Evaluate(code));

    Amount Leave(int label)
    {
        leaving = HasStopped ? leaving : label;
        return default;
    }

    Amount TemplateOf(int agent) => HasStopped ? default : new Amount(state.Places[agent].Component);

    Amount Run(Sequence sequence)
    {
        var value = new Amount(0);
        for (int index = 0; index < sequence.Items.Count && !HasStopped; index++)
            value = Evaluate(sequence.Items[index]);
        return value;
    }

    Amount Run(Block block)
    {
        Evaluate(block.Body);
        leaving = leaving == block.Label ? Running : leaving;
        return default;
    }

    Amount Run(Loop loop)
    {
        for (int round = 0; !HasStopped; round++)
            _ = round < MostRounds ? Evaluate(loop.Body) : throw new GaveUpException("a loop runs too long");
        return default;
    }

    Amount Invoke(int index, Amount[] arguments)
    {
        var procedure = program.Procedures[index];
        if (HasStopped)
            return default;
        if (activeCalls.Count == DeepestCall)
            throw new GaveUpException($"'{procedure.Name}' is called too deep within other calls");

        Amount[] outer = activeCalls.Contains(index) ? [.. procedure.Locals.Select(local => registers[local])] : [];
        for (int parameter = 0; parameter < procedure.Parameters.Count; parameter++)
            registers[procedure.Parameters[parameter]] = arguments[parameter];
        activeCalls.Add(index);
        var result = Evaluate(procedure.Body);
        activeCalls.RemoveAt(activeCalls.Count - 1);
        for (int local = 0; local < outer.Length; local++)
            registers[procedure.Locals[local]] = outer[local];
        return result;
    }

    Amount Run(Sweep sweep)
    {
        var excepted = new List<int>();
        foreach (var agent in sweep.Except)
        {
            if (Evaluate(agent) is { Number: not null } value)
                excepted.Add(Follow(value));
        }

        var outer = state;
        Amount[] saved = [.. registers];
        return HasStopped ? default : new CounterSweep(state, sweep, excepted, RunBody).Run() ?? Leave(Thrown);

        long? RunBody(CounterState trial, int agent)
        {
            (state, registers[sweep.Register]) = (trial, new Amount(agent));
            var value = Evaluate(sweep.Body);
            long? result = HasStopped ? null : sweep.Kind == SweepKind.ForEach ? 0 : Amounts.NumberOf(value);
            if (leaving is not (Running or Thrown) || (sweep.Kind != SweepKind.ForEach && trial.FindChange() is not null))
                throw new GaveUpException("a test of other agents does more than give an answer");

            // What a trial leaves in a register would mean nothing in another state.
            saved.CopyTo(registers, 0);
            (state, leaving) = (outer, Running);
            return result;
        }
    }

    int Follow(Amount reference)
    {
        int agent = state.Pointers.Follow(reference.Number);
        if (agent == Partition.Nobody)
            Leave(Thrown);
        return agent;
    }

    /// <summary>The owner of a register is nobody.</summary>
    (int Owner, int Index) Locate(Place place)
    {
        int owner = place is Field field ? Follow(Evaluate(field.Owner)) : Partition.Nobody;
        return (owner, place.Offset is null ? place.Index : place.Index + (int)NumberOf(place.Offset).GetValueOrDefault());
    }

    Amount Load(Place place)
    {
        var (owner, index) = Locate(place);
        return HasStopped ? default : place is Field ? new Amount(state.Places[owner].Values[index]) : registers[index];
    }

    Amount Store(Store store)
    {
        var (owner, index) = Locate(store.Place);
        var value = Evaluate(store.Value);
        if (HasStopped)
            return default;
        if (store.Place is Register)
            return registers[index] = value;
        if (state.Subject is { } subject && owner != subject)
            throw new GaveUpException("code that runs for each of several agents writes to another");

        // A pointer must not leave its field, so a reference is followed before it is copied.
        bool isAgent = state.Places.ShapeOf(owner).Fields[index].Domain.IsReference && value.Number is not null;
        long?[] values = [.. state.Places[owner].Values];
        values[index] = isAgent ? Follow(value) : Amounts.NumberOf(value);
        if (!HasStopped)
            state.Write(owner, values);
        return new Amount(values[index]);
    }
}
