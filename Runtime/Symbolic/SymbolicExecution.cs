using PiisDsl.Bdd;

namespace PiisDsl.Symbolic;

/// <summary>
/// Code that runs from all states at once. It goes on from those that satisfy the path condition. Each of the others has stopped, and lies
/// in a set that says why.
/// </summary>
internal sealed class SymbolicExecution(GroupLayout groupLayout, int registers)
{
    Diagram unfinished = groupLayout.Order.Bdd.False;
    Diagram escapes = groupLayout.Order.Bdd.False;

    public SymbolicState State { get; set; } =
        new(groupLayout, groupLayout.Order.Bdd.True, new WordStore(groupLayout.SlotCount), new WordStore(registers));

    public Diagram Faults { get; private set; } = groupLayout.Order.Bdd.False;

    /// <summary>Where the program gives up, or its evaluator does, so that nothing is known of the outcome.</summary>
    public Diagram Unfinished => unfinished - RuledOut;

    /// <summary>Where it has stopped because it needs an agent who is not present.</summary>
    public Diagram Escapes => escapes - RuledOut;

    /// <summary>Where the oracles have given answers that no system gives.</summary>
    public Diagram RuledOut { get; private set; } = groupLayout.Order.Bdd.False;

    /// <summary>The path goes on there, to no effect, since the condition may be too large to carry along.</summary>
    public void RuleOut(Diagram condition) => RuledOut |= (State.Path & condition) - (Faults | unfinished | escapes);

    public void FaultWhere(Diagram condition) => Faults |= Leave(condition);

    public void GiveUpWhere(Diagram condition) => unfinished |= Leave(condition);

    public void EscapeWhere(Diagram condition) => escapes |= Leave(condition);

    /// <summary>Ends the part of the path on which something holds, and returns that part.</summary>
    public Diagram Leave(Diagram condition)
    {
        var leaving = State.Path & condition;
        if (!leaving.IsEmpty)
            State.Path -= condition;
        return leaving;
    }
}
