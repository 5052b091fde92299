using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation.Constructs;

/// <param name="Mark">That of the statement, if the arm is one.</param>
internal sealed record Arm(Code Matches, Code Body, Code? Mark = null)
{
    public Code Try(Code taken, Code otherwise) => InOrder(Mark ?? Nothing, If(Matches, taken, otherwise));
}

/// <summary>Chains of conditions, of which the first that holds is taken.</summary>
internal sealed class Branches(MethodTranslation translation) : Translator(translation)
{
    /// <summary>An <c>if</c> or a <c>?:</c>, with all that follow it in its <c>else</c>.</summary>
    public Code Chain(IConditionalOperation first, Func<IOperation, Code> lower, ScalarLayout? result)
    {
        var arms = new List<Arm>();
        IOperation? rest = first;
        while (rest is IConditionalOperation { IsRef: false } link)
        {
            if (link.Syntax is IfStatementSyntax)
                Aliases.StartStatement();
            arms.Add(new Arm(Expressions.Value(link.Condition), lower(link.WhenTrue), Here.MarkOf(link)));
            rest = link.WhenFalse is IConversionOperation { OperatorMethod: null, Operand: IConditionalOperation next } widening
                && widening.Conversion.IsImplicit && result is not null && Layouts.Of(next.Type) is ScalarLayout ? next : link.WhenFalse;
        }

        return FirstMatch(arms, rest is null ? Nothing : lower(rest), result);
    }

    /// <param name="result">Null if the value of the arms is not needed.</param>
    public Code FirstMatch(List<Arm> arms, Code otherwise, ScalarLayout? result)
    {
        if (arms.Count <= Limits.Chain)
            return Enumerable.Reverse(arms).Aggregate(otherwise, (rest, arm) => arm.Try(arm.Body, rest));

        int end = Linker.NewLabel();
        var value = result is null ? null : Steps.Temporary(result);
        var tries = arms.Append(new Arm(One, otherwise))
            .Select(arm => arm.Try(InOrder(value?.Store(0, arm.Body) ?? arm.Body, new Exit(end)), Nothing));
        return InOrder(new Block(end, InOrder([.. tries])), value?.Load() ?? Nothing);
    }
}
