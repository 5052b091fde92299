using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <summary>
/// A program throws for a null reference, a bad index and the like, but not always at the very point at which C# does. That is good enough
/// for a fault. Where a <c>catch</c> may take such an exception, the program gives up instead.
/// </summary>
internal sealed class RuntimeExceptions(MethodTranslation translation) : Translator(translation)
{
    /// <summary>Those that a <see cref="Throw"/> or another node may stand for, and their bases.</summary>
    static readonly string[] Types =
    [
        "Exception", "SystemException", "NullReferenceException", "IndexOutOfRangeException", "InvalidCastException",
        "ArithmeticException", "DivideByZeroException", "OverflowException", "InvalidOperationException", "SwitchExpressionException",
        "ArgumentException", "ArgumentNullException", "ArgumentOutOfRangeException", "KeyNotFoundException",
    ];

    public bool MayBeCaught => Here.Context.Caught.Any(caught => !Source.HasSource(caught.Type) && Types.Contains(caught.Type.Name));

    /// <summary>The same code, but that it gives up where it would throw something that may be caught.</summary>
    public Code Guard(Code code) => MayBeCaught
        ? Guard(code, Here.GiveUpOn("a catch for what the runtime throws, as for a null reference or a failed assertion"))
        : code;

    Code Guard(Code code, GiveUp giveUp) => code.Map(child => Guard(child, giveUp)) switch
    {
        Throw => giveUp,
        Load { Place: Field field } load => InOrder(RequireAgent(field.Owner, giveUp), load),
        Store { Place: Field field } store => InOrder(RequireAgent(field.Owner, giveUp), store),
        FactOf fact => InOrder(RequireAgent(fact.Agent, giveUp), fact),
        Compute { IsChecked: true } or Cast { IsChecked: true } => throw Here.Uses("checked arithmetic whose overflow may be caught"),
        Compute division when MayFail(division) => division with { Right = NotZero(division.Right, giveUp) },
        var other => other,
    };

    // The agent of a place or a fact gives the same whenever it runs.
    Code RequireAgent(Code agent, GiveUp giveUp) => Registers.IsNeverNull(agent) ? Nothing : If(IsNull(agent), giveUp);

    Code NotZero(Code divisor, GiveUp giveUp)
    {
        var value = Steps.Temporary(Layouts.AnyNumber);
        return InOrder(value.Store(0, divisor), If(Equal(value.Load(), Zero), giveUp), value.Load());
    }
}
