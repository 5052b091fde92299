using PiisDsl.Language.Models;
using PiisDsl.Language.Programs;
using PiisDsl.Language.Tables;

namespace PiisDsl.Counters;

/// <summary>Runs the step program on a scene. A value is a number as in the interpreter, or a sum over the agents.</summary>
internal sealed partial class SceneEvaluator(Abstraction abstraction)
{
    const int DeepestCall = 200;
    const int MostRounds = 4096;
    const int NodesPerWork = 64;
    const int Running = -1;
    const int Thrown = -2;

    readonly StepProgram program = abstraction.Model.Behaviour.Program ?? throw new GaveUpException("the model has no step program");
    readonly Value[] registers = new Value[abstraction.Model.Behaviour.Program.Registers];
    readonly List<int> activeCalls = [];
    Scene scene = null!;
    int self;
    int nodes;

    /// <summary>The label of the block that is being left, or else <see cref="Running"/> or <see cref="Thrown"/>.</summary>
    int leaving = Running;

    bool HasStopped => leaving != Running;

    /// <returns>False if it throws, or finds the scene contradictory.</returns>
    public bool Call(Scene on, int seat, int procedure, long?[] arguments, out long? result)
    {
        (scene, self, leaving) = (on, seat, Running);
        Array.Clear(registers);
        var value = Invoke(procedure, Array.ConvertAll(arguments, argument => new Value(argument)));
        result = NumberOf(value);
        return !HasStopped;
    }

    Value Evaluate(Code code)
    {
        if (HasStopped)
            return default;
        if (++nodes % NodesPerWork == 0)
            abstraction.Meter.Spend(1);
        return code switch
        {
            Load load => Load(load.Place),
            Number number => new Value(number.Value),
            Conditional branch => Evaluate(NumberOf(branch.Test) == 1 ? branch.WhenTrue : branch.WhenFalse),
            Self => new Value(self),
            Compare compare => Compare(compare, Evaluate(compare.Left), Evaluate(compare.Right)),
            SameAgent same => AreSame(Evaluate(same.Left), Evaluate(same.Right)),
            Store store => Store(store),
            Sequence sequence => Run(sequence),
            SharedEnvironment => new Value(Abstraction.Environment),
            Compute compute => Compute(compute, Evaluate(compute.Left), Evaluate(compute.Right)),
            Cast cast => Cast(cast, Evaluate(cast.Operand)),
            Block block => Run(block),
            Exit exit => Leave(exit.Label),
            Loop loop => Run(loop),
            Invoke invoke => Invoke(invoke.Procedure, [.. invoke.Arguments.Select(Evaluate)]),
            Sweep sweep => Run(sweep),
            Throw => Leave(Thrown),
            GiveUp giveUp => throw new GaveUpException(giveUp.Reason),
            FactOf { Fact: AgentFact.Template } fact => TemplateOf(SeatOf(fact.Agent)),
            FactOf or Precedes => throw new GaveUpException("the agents have a topology"),
            _ => throw CodeTree.Unknown(code),
        };
    }

    long? NumberOf(Code code) => NumberOf(Evaluate(code));

    Value Leave(int label)
    {
        leaving = HasStopped ? leaving : label;
        return default;
    }

    Value Truth(bool isTrue) => scene.IsContradictory ? Leave(Thrown) : new Value(isTrue ? 1 : 0);

    Value AreSame(Value left, Value right) => HasStopped ? default : Truth(scene.AreSame(left.Number, right.Number));

    Value TemplateOf(int seat) => HasStopped ? default : new Value(scene.ComponentOf(seat));

    Value Run(Sequence sequence)
    {
        var value = new Value(0);
        for (int index = 0; index < sequence.Items.Count && !HasStopped; index++)
            value = Evaluate(sequence.Items[index]);
        return value;
    }

    Value Run(Block block)
    {
        Evaluate(block.Body);
        leaving = leaving == block.Label ? Running : leaving;
        return default;
    }

    Value Run(Loop loop)
    {
        for (int round = 0; !HasStopped; round++)
            _ = round < MostRounds ? Evaluate(loop.Body) : throw new GaveUpException("a loop runs too long");
        return default;
    }

    Value Invoke(int index, Value[] arguments)
    {
        var procedure = program.Procedures[index];
        if (HasStopped)
            return default;
        if (activeCalls.Count == DeepestCall)
            throw new GaveUpException($"'{procedure.Name}' is called too deep within other calls");

        Value[] outer = activeCalls.Contains(index) ? [.. procedure.Locals.Select(local => registers[local])] : [];
        for (int parameter = 0; parameter < procedure.Parameters.Count; parameter++)
            registers[procedure.Parameters[parameter]] = arguments[parameter];
        activeCalls.Add(index);
        var result = Evaluate(procedure.Body);
        activeCalls.RemoveAt(activeCalls.Count - 1);
        for (int local = 0; local < outer.Length; local++)
            registers[procedure.Locals[local]] = outer[local];
        return result;
    }

    int SeatOf(Code agent) => Follow(Evaluate(agent));

    int Follow(Value agent)
    {
        int seat = HasStopped ? Scene.Nobody : scene.Follow(agent.Number);
        if (seat == Scene.Nobody)
            Leave(Thrown);
        return seat;
    }

    int IndexOf(Place place) => place.Offset is null ? place.Index : place.Index + (int)NumberOf(place.Offset).GetValueOrDefault();

    Value Load(Place place)
    {
        int seat = place is Field field ? SeatOf(field.Owner) : Scene.Nobody;
        int index = IndexOf(place);
        if (HasStopped)
            return default;
        return place is Field ? new Value(scene.ValuesOf(seat)[index]) : registers[index];
    }

    Value Store(Store store)
    {
        int seat = store.Place is Field field ? SeatOf(field.Owner) : Scene.Nobody;
        int index = IndexOf(store.Place);
        var value = Evaluate(store.Value);
        if (HasStopped)
            return default;
        if (store.Place is Register)
            return registers[index] = value;

        if (subject is not null && seat != subject)
            throw new GaveUpException("code that runs for each of several agents writes to another");
        bool isReference = abstraction.Shape.Component(scene.ComponentOf(seat)).Fields[index].Domain is ReferenceDomain;
        long? number = isReference && value.Number is not null ? Follow(value) : NumberOf(value);
        if (!HasStopped)
            scene.Write(seat, index, number);
        return new Value(number);
    }

    /// <param name="Sum">If there is one, the value is this sum divided by the number, which leaves no remainder.</param>
    readonly record struct Value(long? Number, LinearForm? Sum = null);
}
