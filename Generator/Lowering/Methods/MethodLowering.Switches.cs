using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Lowering.Awaits;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Formulas;
using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    Code[] SwitchExpression(ISwitchExpressionOperation choice, Layout layout)
    {
        var subject = SubjectOf(choice.Value);
        int readsBefore = sharedReads;
        var guards = new List<Code>();
        var cells = Merge(layout, give => FirstMatch(
            [.. choice.Arms.Select(arm => new Arm(Guarded(arm.Pattern, arm.Guard, subject, guards), give(() => Evaluate(arm.Value))))],
            new Throw(),
            layout as ScalarLayout));
        RequireSteadySubject(guards, readsBefore);
        return cells;
    }

    Code SwitchStatement(ISwitchOperation choice)
    {
        var subject = SubjectOf(choice.Value);
        int readsBefore = sharedReads;
        var guards = new List<Code>();
        var end = Define(choice.ExitLabel);
        var arms = new List<Arm>();
        var otherwise = Nothing;
        foreach (var section in choice.Cases)
        {
            var cases = section.Clauses.Where(clause => clause is not IDefaultCaseClauseOperation).ToList();
            var matches = AnyOf(cases.ConvertAll(clause => Case(clause, choice.Value, subject, guards)));
            bool endsInBreak = section.Body is [.., IBranchOperation { BranchKind: BranchKind.Break }];
            var run = Statements(section.Body.Take(section.Body.Length - (endsInBreak ? 1 : 0)));
            if (cases.Count < section.Clauses.Length)
                otherwise = run;
            if (cases.Count > 0)
                arms.Add(new Arm(matches, run));
        }

        RequireSteadySubject(guards, readsBefore);
        return end.Enclose(FirstMatch(arms, otherwise, null));
    }

    /// <summary>An <c>if</c> or a <c>?:</c>, with all that follow it in its <c>else</c>.</summary>
    Code Chain(IConditionalOperation first, Func<IOperation, Code> lower, ScalarLayout? result)
    {
        var arms = new List<Arm>();
        IOperation? rest = first;
        while (rest is IConditionalOperation { IsRef: false } link)
        {
            if (link.Syntax is IfStatementSyntax)
                reached.Clear();
            arms.Add(new Arm(Value(link.Condition), lower(link.WhenTrue)) { Mark = MarkOf(link) });
            rest = link.WhenFalse is IConversionOperation { OperatorMethod: null, Operand: IConditionalOperation next } widening
                && widening.Conversion.IsImplicit && result is not null && layouts.Of(next.Type) is ScalarLayout ? next : link.WhenFalse;
        }

        return FirstMatch(arms, rest is null ? Nothing : lower(rest), result);
    }

    /// <param name="result">Null if the value of the arms is not needed.</param>
    Code FirstMatch(List<Arm> arms, Code otherwise, ScalarLayout? result)
    {
        if (arms.Count <= Limits.Chain)
            return Enumerable.Reverse(arms).Aggregate(otherwise, (rest, arm) => InOrder(arm.Mark, If(arm.Matches, arm.Body, rest)));

        int end = linker.NewLabel();
        var value = result is null ? null : Temporary(result);
        var tries = arms.Append(new Arm(One, otherwise))
            .Select(arm => InOrder(arm.Mark, If(arm.Matches, InOrder(value?.Store(0, arm.Body) ?? arm.Body, new Exit(end)))));
        return InOrder(new Block(end, InOrder([.. tries])), value?.Load() ?? Nothing);
    }

    Code Case(ICaseClauseOperation clause, IOperation value, Binding subject, List<Code> guards) => At(clause, () => clause switch
    {
        IPatternCaseClauseOperation label => Guarded(label.Pattern, label.Guard, subject, guards),
        ISingleValueCaseClauseOperation label when IsNullLiteral(label.Value) => Not(IsPresent(subject, value.Type)),
        ISingleValueCaseClauseOperation label => Relates(Relation.Equal, subject, value.Type, label.Value),
        _ => throw Unsupported(clause),
    });

    Code Guarded(IPatternOperation pattern, IOperation? guard, Binding subject, List<Code> guards)
    {
        var matches = Pattern(pattern, subject);
        if (guard is null)
            return matches;
        guards.Add(Value(guard));
        return Both(matches, guards[^1]);
    }

    // The compiler may read a member once for all cases, before or after a guard has run.
    void RequireSteadySubject(List<Code> guards, int readsBefore)
    {
        if (sharedReads > readsBefore && guards.Count > 0)
        {
            Require(
                () => !guards.SelectMany(linker.RunBy).Any(code => code is Store { Place: Field } || Suspension.IndexOf(code) is not null),
                "a 'when' that changes the state, in a switch whose patterns read it");
        }
    }

    sealed record Arm(Code Matches, Code Body)
    {
        public Code Mark { get; init; } = Nothing;
    }
}
